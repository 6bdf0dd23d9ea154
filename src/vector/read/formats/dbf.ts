// A Shapefile's attributes: a dBASE table.
import { dedupeNames } from "../../../base/names.js";
import type { Column } from "../../feature.js";
import { damagedFile } from "../format.js";
import { parseValue } from "../values.js";
import { createTextDecoder } from "./code-pages.js";
import type { Cursor } from "./cursor.js";

const [HEADER_BYTES, FIELD_BYTES, NAME_BYTES] = [32, 32, 11];
const LANGUAGE_AT = 29;
const [TYPE_AT, LENGTH_AT, DECIMALS_AT] = [11, 16, 17];
const [END_OF_FIELDS, DELETED, SPACE] = [0x0d, 0x2a, 0x20];
/** How programs write a null, besides leaving it blank. */
const NULLS: Partial<Record<Column["type"], RegExp>> = { integer: /^\*/, number: /^\*/, boolean: /^\?/, date: /^0+$/ };

function toColumnType(letter: string, decimals: number): Column["type"] {
  if (letter === "N" || letter === "F") return decimals === 0 ? "integer" : "number";
  return letter === "D" ? "date" : letter === "L" ? "boolean" : "string";
}

/** Values are padded with spaces, or end at a zero byte. */
function trim(bytes: Uint8Array): Uint8Array {
  const zero = bytes.indexOf(0);
  let [start, end] = [0, zero < 0 ? bytes.length : zero];
  while (end > 0 && bytes[end - 1] === SPACE) end--;
  while (start < end && bytes[start] === SPACE) start++;
  return bytes.subarray(start, end);
}

/** `codePage` is the text of the .cpg. `next` gives each record in turn, or undefined for one that was deleted. */
export function readDbf(cursor: Cursor, codePage: string | undefined, warn: (message: string) => void) {
  cursor.skip(4);
  const [count, headerBytes, recordBytes] = [cursor.uint32(), cursor.uint16(), cursor.uint16()];
  cursor.skip(HEADER_BYTES - cursor.at);
  const decode = createTextDecoder(codePage, cursor.bytes[LANGUAGE_AT], (fault) =>
    warn(`${cursor.file.name} ${fault}`),
  );

  const headers: Uint8Array[] = [];
  while (cursor.at + FIELD_BYTES <= headerBytes && cursor.bytes[cursor.at] !== END_OF_FIELDS)
    headers.push(cursor.take(FIELD_BYTES));
  // Names are cut to ten bytes, which can make two the same.
  const names = dedupeNames(headers.map((bytes) => decode(trim(bytes.subarray(0, NAME_BYTES)))));
  const fields = headers.map((bytes, i) => ({
    name: names[i],
    type: toColumnType(String.fromCharCode(bytes[TYPE_AT]), bytes[DECIMALS_AT]),
    length: bytes[LENGTH_AT],
  }));
  cursor.skip(headerBytes - cursor.at);
  if (fields.reduce((sum, { length }) => sum + length, 1) > recordBytes)
    throw damagedFile(cursor.file, "its fields are longer than its records");

  function next(): Record<string, unknown> | undefined {
    const record = cursor.take(recordBytes);
    if (record[0] === DELETED) return undefined;
    let end = 1;
    const values = fields.map(({ name, type, length }) => {
      end += length;
      const text = decode(trim(record.subarray(end - length, end)));
      const isNull = text === "" || NULLS[type]?.test(text);
      return [name, isNull ? null : parseValue(text, type)];
    });
    return Object.fromEntries(values);
  }
  return { count, columns: fields.map(({ name, type }): Column => ({ name, type })), next };
}
