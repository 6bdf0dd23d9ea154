import { stringifyExactly } from "../base/big-integers.js";
import type { Column } from "../vector/feature.js";
import { formatDateTime } from "./dates.js";

export type TableCell = string | number | bigint | boolean | null;

/** An own property only: a column may be named `constructor`. */
export function getProperty(properties: Record<string, unknown>, name: string): unknown {
  return Object.hasOwn(properties, name) ? (properties[name] ?? null) : null;
}

/** A property as a table stores it: lists and objects as JSON text, and what is absent as null. */
export function toCell(properties: Record<string, unknown>, { name, type }: Column): TableCell {
  const value = getProperty(properties, name);
  if (value === null) return null;
  if (type === "boolean") return Boolean(value);
  if (typeof value === "bigint" && (type === "integer" || type === "number"))
    return type === "integer" ? value : Number(value);
  if (type === "integer" || type === "number") return Number.isFinite(value) ? (value as number) : null;
  if (type === "datetime" && typeof value === "string") return formatDateTime(value);
  return type !== "json" && typeof value === "string" ? value : stringifyExactly(value);
}
