import { stringifyExactly } from "../base/big-integers.js";
import type { Feature } from "../vector/feature.js";
import type { ByteBuffer } from "./bytes.js";
import { putNumber } from "./digits.js";
import { createTextWriter, type FeatureEncoding } from "./encode.js";
import { getGeometryType, hasGeometry, putCoordinates } from "./geometry.js";
import type { OutputSink } from "./results.js";

const NEWLINE = 10;
const RECORD_SEPARATOR = 30;
const COMMA = 44;
const COLON = 58;
const CLOSE = 125;

/** Text in whole words of eight bytes. For a few dozen, to store those is much faster than to copy an array. */
interface Phrase {
  words: Float64Array;
  length: number;
}

function toPhrase(text: string): Phrase {
  const bytes = new TextEncoder().encode(text);
  const words = new Float64Array(Math.ceil(bytes.length / 8));
  new Uint8Array(words.buffer).set(bytes);
  return { words, length: bytes.length };
}

/** No eight bytes of UTF-8 are a NaN, so they pass through a float unchanged. */
function putPhrase(out: ByteBuffer, { words, length }: Phrase): void {
  out.reserve(length + 8);
  const { view, length: start } = out;
  for (let i = 0; i < words.length; i++) view.setFloat64(start + 8 * i, words[i], true);
  out.length = start + length;
}

const BEFORE_PROPERTIES = toPhrase('{"type":"Feature","properties":{');
const BEFORE_TYPE = toPhrase('},"geometry":{"type":');
const NO_GEOMETRY = toPhrase('},"geometry":null');
const BEFORE_COORDINATES = toPhrase(',"coordinates":');

/** The same few names come in every feature, and encoding them afresh takes longer than a small polygon does. */
const MAX_CACHED = 256;
const MAX_CACHED_LENGTH = 256;
const stringCache = new Map<string, Phrase>();

function putString(out: ByteBuffer, text: string): void {
  let phrase = stringCache.get(text);
  if (!phrase) {
    phrase = toPhrase(JSON.stringify(text));
    if (stringCache.size >= MAX_CACHED) stringCache.clear();
    if (text.length <= MAX_CACHED_LENGTH) stringCache.set(text, phrase);
  }
  putPhrase(out, phrase);
}

function putProperties(out: ByteBuffer, properties: Feature["properties"]): void {
  const start = out.length;
  for (const name in properties) {
    const value = properties[name];
    if (value === undefined) continue;
    if (out.length > start) out.byte(COMMA);
    putString(out, name);
    out.byte(COLON);
    if (typeof value === "string") putString(out, value);
    else if (typeof value === "number" && Number.isFinite(value)) putNumber(out, value);
    else out.text(stringifyExactly(value));
  }
}

function putFeature(out: ByteBuffer, feature: Feature): void {
  putPhrase(out, BEFORE_PROPERTIES);
  putProperties(out, feature.properties);
  if (hasGeometry(feature)) {
    putPhrase(out, BEFORE_TYPE);
    putString(out, getGeometryType(feature));
    putPhrase(out, BEFORE_COORDINATES);
    putCoordinates(out, feature, "json");
    out.byte(CLOSE);
  } else putPhrase(out, NO_GEOMETRY);
  out.byte(CLOSE);
}

export const GEOJSON_MEMBERS: FeatureEncoding = {
  name: "geojson",
  put(out, feature) {
    out.byte(COMMA);
    out.byte(NEWLINE);
    putFeature(out, feature);
  },
};

function putLine(out: ByteBuffer, feature: Feature): void {
  putFeature(out, feature);
  out.byte(NEWLINE);
}

export const GEOJSON_LINES: FeatureEncoding = { name: "geojsonl", put: putLine };

export const GEOJSON_SEQUENCE: FeatureEncoding = {
  name: "geojsonseq",
  put(out, feature) {
    out.byte(RECORD_SEPARATOR);
    putLine(out, feature);
  },
};

const COLLECTION = { header: '{"type":"FeatureCollection","features":[', separatorBytes: 1, footer: "\n]}\n" };

/** A FeatureCollection with one feature a line. It is valid JSON only once it is finished. */
export const createGeoJsonWriter = (sink: OutputSink) => createTextWriter(sink, GEOJSON_MEMBERS, COLLECTION);

/** One feature a line, and nothing else. */
export const createGeoJsonLinesWriter = (sink: OutputSink) => createTextWriter(sink, GEOJSON_LINES);

/** A GeoJSON text sequence (RFC 8142): each line starts with a record separator. */
export const createGeoJsonSeqWriter = (sink: OutputSink) => createTextWriter(sink, GEOJSON_SEQUENCE);
