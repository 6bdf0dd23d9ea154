// Attribute values as features hold them, whatever the format stored.

import { attempt } from "../../base/attempt.js";
import { keepBigIntegers } from "../../base/big-integers.js";
import { toHex } from "../../io/checksum.js";
import type { Column } from "../feature.js";

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const DATE = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
const DATETIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[-+]\d\d(:?\d\d)?)?$/;

/** A bigint only where a number would lose digits. */
export const fromInteger = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** The shortest decimal that gives this float32, so that 0.1 does not become 0.10000000149. */
export function fromFloat32(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** As GDAL writes binary values to a CSV. */
export const fromBinary = (bytes: Uint8Array): string => toHex(bytes).toUpperCase();

/** A list or object that is stored as JSON. What is not JSON stays text. */
export function parseExactJson(text: string): unknown {
  const wrapped = `{"value":${text}}`;
  return (attempt(() => keepBigIntegers(wrapped, JSON.parse(wrapped), "value")) ?? { value: text }).value;
}

/** A value that is stored as text. What is not of its column's type stays text, and nothing is null. */
export function parseValue(text: string, type: Column["type"]): unknown {
  if (type === "string") return text;
  if (text === "") return null;
  if (type === "boolean") return /^(1|t|y|true)$/i.test(text) || (/^(0|f|n|false)$/i.test(text) ? false : text);
  // GDAL's KML has dates as 2024/05/17 10:30:00+00.
  if (type === "date" || type === "datetime") {
    const iso = text.replace(/^(\d{4})[-/]?(\d\d)[-/]?(\d\d)/, "$1-$2-$3").replace(" ", "T");
    return isIsoDate(iso, type) ? iso.replace(/(:\d\d(?:\.\d+)?[-+]\d\d)$/, "$1:00") : text;
  }
  if (type === "integer" && /^[-+]?\d{16,}$/.test(text)) return fromInteger(BigInt(text));
  return NUMBER.test(text) ? Number(text) : text;
}

export function isIsoDate(value: unknown, type: "date" | "datetime"): boolean {
  return typeof value === "string" && (type === "date" ? DATE : DATETIME).test(value);
}
