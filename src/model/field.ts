// In place of a schema library: real items break their schemas and must be read all the same, each fault needs its
// own remedy, and loading such a library would be a good part of the start-up time.

import { isRecord } from "../base/json.js";
import { type ProblemReport, showValue } from "./report.js";

const MAX_ENTRIES = 100_000;

/** A value of any type in a parsed document, perhaps missing, with its path for messages. */
export class ItemField {
  constructor(
    readonly value: unknown,
    readonly where: string,
    readonly report: ProblemReport,
  ) {}

  /** Null counts as missing. */
  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** The first of these members that is given, or else the first one named. */
  get(...keys: string[]): ItemField {
    const record = isRecord(this.value) ? this.value : {};
    const member = (key: string) => (Object.hasOwn(record, key) ? record[key] : undefined);
    const key = keys.find((name) => (member(name) ?? null) !== null) ?? keys[0];
    return new ItemField(member(key), this.where ? `${this.where}.${key}` : key, this.report);
  }

  /** This field if it is given, or else the other. */
  or(other: ItemField): ItemField {
    return this.given ? this : other;
  }

  orValue(value: unknown): ItemField {
    return this.or(new ItemField(value, this.where, this.report));
  }

  entries(): [key: string, field: ItemField][] {
    return isRecord(this.value) ? this.#bounded(Object.keys(this.value)).map((key) => [key, this.get(key)]) : [];
  }

  /** A lone value counts as a list of one. */
  list(limit = MAX_ENTRIES): ItemField[] {
    if (!Array.isArray(this.value)) return this.given ? [this] : [];
    return this.#bounded(this.value, limit).map((value, i) => new ItemField(value, `${this.where}[${i}]`, this.report));
  }

  /** Undefined for anything but a non-empty string or a number. */
  text(): string | undefined {
    const { value } = this;
    return (typeof value === "string" && value) || typeof value === "number" ? String(value) : undefined;
  }

  texts(): string[] {
    return this.list().flatMap((field) => field.text() ?? []);
  }

  /** Undefined for anything but a finite number, quoted or not. */
  number(): number | undefined {
    const number = typeof this.value === "string" && this.value.trim() ? Number(this.value) : this.value;
    return typeof number === "number" && Number.isFinite(number) ? number : undefined;
  }

  positive(): number | undefined {
    const number = this.number();
    return number !== undefined && number > 0 ? number : undefined;
  }

  isTrue(): boolean {
    return this.value === true || /^(true|1)$/i.test(this.text() ?? "");
  }

  /** Reports that this is not what was expected. */
  expected(what: string, hint = "Correct the item."): undefined {
    return this.report.error(this.where, `It is ${showValue(this.value)}; expected ${what}.`, hint);
  }

  #bounded<T>(entries: T[], limit = MAX_ENTRIES): T[] {
    if (entries.length <= limit) return entries;
    this.report.error(this.where, `It has ${entries.length} entries; the limit is ${limit}.`, undefined, "limit");
    return [];
  }
}
