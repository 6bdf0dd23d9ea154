import { attempt } from "../../../base/attempt.js";
import { keepBigIntegers } from "../../../base/big-integers.js";
import { parseJson } from "../../../io/text.js";

/** The JSON value of a GeoJSON file, or the values of one with a value on each line. */
export function parseValues(text: string, name: string): unknown {
  // RFC 8142 puts a record separator before each value, which may then span lines.
  const separator = text.trimStart().startsWith("\u001e") ? "\u001e" : /\r\n|\r|\n/;
  const [first, second] = text.trim().split(separator, 2);
  const isSequence = typeof separator === "string" || (second !== undefined && attempt(() => JSON.parse(first)));
  if (!isSequence) return parseRecord(text, name);
  return text
    .split(separator)
    .flatMap((record, index) => (record.trim() ? [parseRecord(record, `Record ${index + 1} of ${name}`)] : []));
}

function parseRecord(text: string, name: string): unknown {
  return keepBigIntegers(text, parseJson(text, name, "option"), "properties", "id");
}
