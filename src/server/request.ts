// Parses and validates a request's query and body.
import { keepBigIntegers } from "../base/big-integers.js";
import { isRecord } from "../base/json.js";
import { getMessage } from "../errors.js";
import { isRemote } from "../io/href.js";
import { decodeText } from "../io/text.js";
import { FEATURE_OPTIONS, type Options, parseOptions } from "../options.js";
import type { UserInput } from "../run/platform.js";
import type { Feature } from "../vector/feature.js";
import { bodyTooLarge } from "./body.js";
import { badRequest, HttpError } from "./http-error.js";
import type { ServedModel } from "./models.js";
import { MAX_TILE_SIZE } from "./tile-limit.js";

export interface PredictRequest {
  runner: ServedModel;
  imagery: UserInput[];
  options: Options;
  warnings?: string[];
  /** Gives a feature the properties that this route's clients expect. */
  transform?(feature: Feature): Feature;
}

/** What a body asks for. Its options override those of the query, and only a job takes `formats`. */
export interface ParsedBody extends Pick<PredictRequest, "imagery" | "options"> {
  formats?: unknown;
}

/** Each key's values. */
export type Query = Record<string, string[]>;

/** Parsed, JSON takes up to twenty times its size. */
export const MAX_JSON_BYTES = 16e6;
const MAX_DEPTH = 64;
export const SNIFFED_BYTES = 64;
export const MAX_IMAGERY = 1000;
const MAX_LINK_LENGTH = 8192;
/** Matching a glob takes time that grows as a power of its stars. */
const MAX_STARS = 6;

/** Options that name a file on the command line. A request may give the features themselves. */
export const INLINE_OPTIONS = FEATURE_OPTIONS;

const IN_QUERY = "Put it in the query, or among a job's formats.";
/** What a request may have, but not among its options, with where it goes. */
const MISPLACED = new Map([
  ["formats", "A job takes it beside its imagery. For a prediction the Accept header chooses one."],
  ["summary", IN_QUERY],
  ["probabilities", IN_QUERY],
]);

function isShallow(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  return levels > 0 && (Array.isArray(value) ? value : Object.values(value)).every((own) => isShallow(own, levels - 1));
}

export function checkJsonSize(bytes: number): void {
  if (bytes > MAX_JSON_BYTES) throw bodyTooLarge(MAX_JSON_BYTES, "Simplify the GeoJSON, or send it as a form's file.");
}

export function parseObject(body: Uint8Array, subject = "The body"): Record<string, unknown> {
  checkJsonSize(body.length);
  const text = decodeText(body);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw badRequest(`${subject} is not JSON: ${getMessage(error)}`);
  }
  if (!isRecord(value)) throw badRequest(`${subject} is JSON, but not an object.`);
  if (!isShallow(value, MAX_DEPTH)) throw badRequest(`${subject} is nested more than ${MAX_DEPTH} levels deep.`);
  return keepBigIntegers(text, value, "aoi", "features");
}

export function parseRequestOptions(given: Record<string, unknown>): Options {
  const { aoi: _aoi, exclude: _exclude, features: _features, inputs, ...plain } = given;
  const nested = Object.keys(plain).find((key) => [plain[key]].flat().some((value) => value instanceof Object));
  if (nested) throw new HttpError("option", `${nested} holds an object; expected a number, text, or a list of them.`);
  const misplaced = Object.keys(plain).find((key) => MISPLACED.has(key));
  if (misplaced) throw new HttpError("option", `${misplaced} cannot be given here.`, MISPLACED.get(misplaced));
  const options = parseOptions({ ...plain, inputs }, "caller");
  for (const name of INLINE_OPTIONS) {
    const features = given[name] ?? undefined;
    if (isRecord(features)) options[name] = features;
    else if (features !== undefined) {
      const hint = "Give the features themselves, in a JSON request or as a form's file.";
      throw new HttpError("option", `${name} is not a GeoJSON object.`, hint);
    }
  }
  if ((options.tileSize ?? 0) > MAX_TILE_SIZE) {
    throw new HttpError("limit", `tile_size is ${options.tileSize}, and the limit for a request is ${MAX_TILE_SIZE}.`);
  }
  return options;
}

export function checkLink(link: unknown, field: string): string {
  if (typeof link !== "string" || link === "" || link.length > MAX_LINK_LENGTH) {
    throw badRequest(`${field} is not a URL or a path of 1 to ${MAX_LINK_LENGTH} characters.`);
  }
  if (!isRemote(link) && (link.split("*").length > MAX_STARS + 1 || /[+*?!@]\(|\)[+*{]|\{[^}]*\.\./.test(link))) {
    const hint = "Name a folder, or use a plain glob such as chips/*.tif.";
    throw badRequest(`${field} is too complex a glob pattern.`, hint);
  }
  return link;
}

const EXAMPLE = 'Send { "imagery": "https://…/scene.tif", "options": { "min_area": 4 } }.';

export function parseImagery(imagery: unknown): UserInput[] {
  const list = [imagery ?? []].flat();
  if (list.length === 0) throw badRequest("The request names no imagery.", EXAMPLE);
  if (list.length > MAX_IMAGERY) {
    throw new HttpError("limit", `imagery has ${list.length} entries, and the limit is ${MAX_IMAGERY}.`);
  }
  return list.map((entry) => (isRecord(entry) ? entry : checkLink(entry, "imagery")));
}

export function parseJsonRequest(body: Uint8Array): ParsedBody {
  const { imagery, options, formats, ...rest } = parseObject(body);
  const [stray] = Object.keys(rest);
  if (stray !== undefined) throw badRequest(`The request has no field ${stray.slice(0, 80)}.`, EXAMPLE);
  if (!isRecord(options ?? {})) throw badRequest("options is not an object.", EXAMPLE);
  return { imagery: parseImagery(imagery), options: parseRequestOptions({ ...(options as object) }), formats };
}

export function parseQuery(query: Query): Options {
  return parseRequestOptions(Object.fromEntries(Object.entries(query).map(([key, values]) => [key, values.join(",")])));
}

/** Whether a body that starts so is JSON, and not imagery. curl labels any body as a form, so its type may not tell. */
export function sniffJson(contentType: string, start: Uint8Array): boolean {
  if (start.length === 0) {
    const hint = "Send a GeoTIFF as the body, as curl --data-binary @scene.tif does, or JSON that names the imagery.";
    throw badRequest("The request has no body.", hint);
  }
  return /^[^;]*json/i.test(contentType) || /^\s*\{/.test(String.fromCharCode(...start.subarray(0, SNIFFED_BYTES)));
}
