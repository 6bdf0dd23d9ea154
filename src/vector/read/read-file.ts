import { keepBigIntegers } from "../../base/big-integers.js";
import { InferError } from "../../errors.js";
import { redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { decodeText, isHtml, parseJson } from "../../io/text.js";

/** Well over a million buildings, and within the longest string that V8 can hold. */
const MAX_BYTES = 500 * 2 ** 20;

/** Other vector formats, by their signatures. */
const OTHER_FORMATS: [name: string, start: RegExp][] = [
  ["a Shapefile", /^\0\0'\n/],
  ["a GeoPackage", /^SQLite format 3/],
  ["a zip archive, such as a zipped Shapefile or a KMZ", /^PK/],
  ["FlatGeobuf", /^fgb/],
  ["Parquet", /^PAR1/],
  ["KML", /^\s*<.*\bkml\b/is],
  ["GPX", /^\s*<.*\bgpx\b/is],
  ["OpenStreetMap data", /^\s*<.*\bosm\b|^.{6}OSMHeader/s],
  ["GML or other XML", /^\s*</],
];

export function convertHint(name: string): string {
  return `Convert it: ogr2ogr -t_srs EPSG:4326 features.geojson ${/^[\w./-]+$/.test(name) ? name : "FILE"}`;
}

/** The JSON value of a GeoJSON file, or the values of one with a value on each line. */
export async function readGeoJsonFile(href: string, role: string, io: Io): Promise<unknown> {
  const name = redact(href);
  const bytes = await io.read(href, MAX_BYTES);
  if (!bytes) throw new InferError("option", `${name} does not exist.`, { hint: `Check the path given for ${role}.` });
  const text = decodeText(bytes);
  if (!text.trim()) throw new InferError("option", `${name} is empty.`, { hint: `${role} takes a GeoJSON file.` });
  if (isHtml(text)) {
    throw new InferError("option", `${name} is a web page, not GeoJSON.`, {
      hint: "Use the link that downloads the file itself.",
    });
  }
  const starts = [String.fromCharCode(...bytes.subarray(0, 16)), text.slice(0, 1024)];
  const format = OTHER_FORMATS.find(([, start]) => starts.some((found) => start.test(found)))?.[0];
  if (format) throw new InferError("option", `${name} is ${format}, not GeoJSON.`, { hint: convertHint(name) });
  return parseValues(text, name);
}

function parseValues(text: string, name: string): unknown {
  // RFC 8142 puts a record separator before each value, which may then span lines.
  const separator = text.trimStart().startsWith("\u001e") ? "\u001e" : /\r\n|\r|\n/;
  const [first, ...rest] = text.trimStart().split(separator, 2);
  if (typeof separator !== "string" && (rest.length === 0 || !isJson(first))) return parseValue(text, name);
  return text
    .split(separator)
    .flatMap((record, index) => (record.trim() ? [parseValue(record, `Record ${index + 1} of ${name}`)] : []));
}

function parseValue(text: string, name: string): unknown {
  return keepBigIntegers(text, parseJson(text, name, "option"), "properties");
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
