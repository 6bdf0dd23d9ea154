import type { Column } from "./results.js";

export type Cell = string | number | boolean | null;

/** An own property only: a column may be named `constructor`. */
export function propertyOf(properties: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(properties, name) ? (properties[name] ?? null) : null;
}

/** A property as a table stores it: lists and objects as JSON text, and what is absent as null. */
export function cellOf(properties: Record<string, unknown>, { name, type }: Column): Cell {
  const value = propertyOf(properties, name);
  if (value === null) return null;
  if (type === "boolean") return Boolean(value);
  if (type === "integer" || type === "number") return Number.isFinite(value) ? (value as number) : null;
  return type === "string" && typeof value === "string" ? value : JSON.stringify(value);
}

/** Names that differ even where case is ignored, as it is in SQL and by GDAL. A repeat gets `_2`, `_3` and so on. */
export function distinctNames(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((original) => {
    const stem = original.replaceAll("\0", "") || "field";
    let name = stem;
    for (let repeat = 2; taken.has(name.toLowerCase()); repeat++) name = `${stem}_${repeat}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
