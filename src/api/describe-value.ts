// What a caller gave, for a message.
import { firstFew } from "../base/format.js";

const MAX_SHOWN = 9;

/** Such as "Uint8Array". Unlike instanceof, it holds across realms, as in Jest. */
export const getTypeName = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) {
    const entries = value.slice(0, MAX_SHOWN + 1).map((one) => (Array.isArray(one) ? "a list" : describeValue(one)));
    return `[${firstFew(entries, MAX_SHOWN)}]`;
  }
  const type = getTypeName(value) === "Object" ? value.constructor?.name : getTypeName(value);
  if (type && type !== "Object") return `an object of the class ${type}`;
  const keys = Object.keys(value);
  return keys.length > 0 ? `an object with the keys ${firstFew(keys, MAX_SHOWN)}` : "an empty object";
}
