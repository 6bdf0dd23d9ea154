// The columns of properties that come from the user's own features.
import { holdsBigInt } from "../base/big-integers.js";
import { dedupeNames } from "../base/names.js";
import type { Column } from "./feature.js";

/** What else the values of a declared type may look like. */
const HOLDS: Partial<Record<Column["type"], Column["type"][]>> = {
  number: ["integer"],
  date: ["string"],
  datetime: ["string"],
  numbers: ["json"],
  json: ["string", "integer", "number", "boolean"],
};

function inferColumnType(value: unknown): Column["type"] {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "integer" : "number";
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return "integer";
  if (typeof value === "string" || holdsBigInt(value)) return "string";
  return typeof value === "boolean" ? "boolean" : "json";
}

/** A column for each property: of the type that its files agree on, or else of one that holds all its values. */
export function listPropertyColumns(records: Iterable<Record<string, unknown>>, declared: Column[] = []): Column[] {
  const stated = new Map<string, Column["type"] | undefined>();
  for (const { name, type } of declared)
    stated.set(name, !stated.has(name) || stated.get(name) === type ? type : undefined);
  const types = new Map([...stated.keys()].map((name) => [name, new Set<Column["type"]>()]));
  const tooLongForDoubles = new Set<string>();
  for (const record of records) {
    for (const [name, value] of Object.entries(record)) {
      if (typeof value === "bigint") tooLongForDoubles.add(name);
      const seen = types.get(name) ?? new Set();
      types.set(name, value === null ? seen : seen.add(inferColumnType(value)));
    }
  }
  return [...types].map(([name, seen]) => {
    const type = stated.get(name);
    // Where layers are joined, one that declares nothing may have values of another type.
    if (type && [...seen].every((found) => found === type || HOLDS[type]?.includes(found))) return { name, type };
    if (seen.has("number") && !tooLongForDoubles.has(name)) seen.delete("integer");
    return { name, type: seen.size === 1 ? [...seen][0] : "string" };
  });
}

/** New names for those of `theirs` that are among `ours`: `<name>_2`, or the next number that is free. */
export function findRenames(theirs: string[], ours: string[]): Map<string, string> {
  const distinct = dedupeNames([...ours, ...theirs]).slice(ours.length);
  return new Map(theirs.flatMap((name, i) => (ours.includes(name) ? [[name, distinct[i]] as const] : [])));
}
