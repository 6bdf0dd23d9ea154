// JSON's whole numbers over 2^53, such as H3 cells and parcel numbers, as BigInt. By hand, because a reviver is not
// given the source text before Node 21, and a parser in JavaScript takes many times as long as JSON.parse.
import { isRecord } from "./json.js";

const ANY_LONG = /[:,[]\s*-?\d{16,}\s*[,}\]]/;
const STRING_OR_LONG = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;
/** The one key of the object that stands in for a number while the text is parsed. */
const MARK = "\0digits";

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** What `text` was `parsed` to, with BigInt for those numbers within members of these names. */
export function keepBigIntegers<T>(text: string, parsed: T, ...members: string[]): T {
  if (!ANY_LONG.test(text)) return parsed;
  const marked = text.replace(STRING_OR_LONG, (token) =>
    token[0] === '"' || Number.isSafeInteger(Number(token)) ? token : JSON.stringify({ [MARK]: token }),
  );
  if (marked.length === text.length) return parsed;
  const root = { value: JSON.parse(marked) };
  const pending: [holder: Record<string, unknown>, within: boolean][] = [[root, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [holder, within] = next;
    for (const [key, value] of Object.entries(holder)) {
      if (!isObject(value)) continue;
      const digits = value[MARK];
      const isKept = within || members.includes(key);
      if (typeof digits !== "string" || !/^-?\d+$/.test(digits)) pending.push([value, isKept]);
      else holder[key] = isKept ? BigInt(digits) : Number(digits);
    }
  }
  return root.value;
}

export function holdsBigInt(value: unknown): boolean {
  return typeof value === "bigint" || (isObject(value) && Object.values(value).some(holdsBigInt));
}

/** As `JSON.stringify`, which refuses a BigInt. */
export function stringifyExactly(value: unknown): string {
  if (!holdsBigInt(value)) return JSON.stringify(value) ?? "null";
  if (Array.isArray(value)) return `[${value.map(stringifyExactly)}]`;
  if (!isRecord(value)) return String(value);
  return `{${Object.entries(value).map(([key, entry]) => `${JSON.stringify(key)}:${stringifyExactly(entry)}`)}}`;
}

/** With text in place of each BigInt, so that `JSON.stringify` takes it. */
export function quoteBigIntegers<T>(value: T): T {
  if (!holdsBigInt(value)) return value;
  return JSON.parse(JSON.stringify(value, (_key, entry) => (typeof entry === "bigint" ? String(entry) : entry)));
}
