// Parses a GeoJSON file a few features at a time. Parsed whole, it would take ten times its size.
import { attempt } from "../../../base/attempt.js";
import { keepBigIntegers } from "../../../base/big-integers.js";
import { isRecord } from "../../../base/json.js";
import { decodeText, decodeUtf8OrWindows1252, parseJson } from "../../../io/text.js";

const BATCH_BYTES = 1 << 16;
const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"\\,[]{}', (mark) =>
  mark.charCodeAt(0),
);

/** A list whose entries are parsed as they are asked for. */
export class LazyList {
  constructor(readonly entries: Iterable<unknown>) {}
}

/** The JSON value of a GeoJSON file, or the values of one with a value on each line. */
export function parseValues(bytes: Uint8Array, name: string): unknown {
  const cuts = findBatches(bytes);
  const decode = (start: number, end?: number) => decodeUtf8OrWindows1252(bytes.subarray(start, end));
  const outer = cuts && attempt(() => JSON.parse(decode(0, cuts[0] + 1) + decode(cuts[cuts.length - 1])));
  if (!cuts || !isRecord(outer)) return parseText(decodeText(bytes), name);

  function* parseBatches(cuts: number[]): Generator<unknown> {
    for (let i = 1; i < cuts.length; i++) {
      const batch = attempt(() => parseRecord(`[${decode(cuts[i - 1] + 1, cuts[i])}]`, name));
      // Only the whole text tells the line of a fault.
      if (!batch) parseJson(decodeText(bytes), name, "option");
      yield* batch as unknown[];
    }
  }
  return { ...outer, features: new LazyList(parseBatches(cuts)) };
}

/** The offsets of the brackets of a collection's list of features, and of some commas between them. */
function findBatches(bytes: Uint8Array): number[] | undefined {
  const cuts: number[] = [];
  let [depth, keyStart, keyEnd] = [0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      keyStart = ++at;
      while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
      keyEnd = at;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      const isMember = ++depth === 2 && byte === OPEN_LIST;
      if (isMember && decodeUtf8OrWindows1252(bytes.subarray(keyStart, keyEnd)) === "features") cuts.push(at);
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      if (--depth === 1 && cuts.length > 0) return [...cuts, at];
      if (depth === 0) break;
    } else if (byte === COMMA && depth === 2 && at - cuts[cuts.length - 1] > BATCH_BYTES) cuts.push(at);
  }
  return undefined;
}

function parseText(text: string, name: string): unknown {
  // RFC 8142 puts a record separator before each value, which may then span lines.
  const separator = text.trimStart().startsWith("\u001e") ? "\u001e" : /\r\n|\r|\n/;
  const [first, second] = text.trim().split(separator, 2);
  const isSequence = typeof separator === "string" || (second !== undefined && attempt(() => JSON.parse(first)));
  function* parseRecords(): Generator<unknown> {
    for (const [index, record] of text.split(separator).entries())
      if (record.trim()) yield parseRecord(record, `Record ${index + 1} of ${name}`);
  }
  return isSequence ? new LazyList(parseRecords()) : parseRecord(text, name);
}

function parseRecord(text: string, name: string): unknown {
  return keepBigIntegers(text, parseJson(text, name, "option"), "properties", "id");
}
