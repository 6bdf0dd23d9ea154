import { redact } from "../../assets/href.js";
import type { Io } from "../../assets/io.js";
import { decodeText, parseJson } from "../../assets/text.js";
import { isRecord } from "../../base/json.js";
import { InferError } from "../../errors.js";
import type { Chip } from "../chips/chip.js";
import type { Context, ImageFile, Skipped } from "../chips/image-file.js";

const MAX_DOCUMENT_BYTES = 128 * 2 ** 20;

/** A loose file, which may turn out to be one band of a chip; a chip whose bands are already known; or neither. */
export type Found = ImageFile | Chip | Skipped;

export const isFile = (entry: Found): entry is ImageFile => "version" in entry;
export const isChip = (entry: Found): entry is Chip => "parts" in entry;
export const isSkipped = (entry: Found): entry is Skipped => "reason" in entry;

export function listFiles(entry: Found): ImageFile[] {
  if (isChip(entry)) return entry.parts.map(({ file }) => file);
  return isFile(entry) ? [entry] : [];
}

/** Finds the imagery in one kind of argument. Returns undefined for any other kind. */
export type Source = (href: string, context: Context) => Promise<Found[] | undefined>;

export type Json = Record<string, unknown>;

/** The same, for one kind of JSON document. */
export type DocumentSource = (document: Json, href: string, context: Context) => Promise<Found[] | undefined>;

// Catalogs often break their schema, so a value of the wrong type counts as absent.
export const objectOf = (value: unknown): Json => (isRecord(value) ? value : {});
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const textOf = (value: unknown) => (typeof value === "string" && value ? value : undefined);
export const numberOf = (value: unknown) => (typeof value === "number" && Number.isFinite(value) ? value : undefined);

/** Undefined unless it is a list of at least `count` numbers. */
export function numbersOf(value: unknown, count: number): number[] | undefined {
  const numbers = listOf(value).map(numberOf);
  return numbers.length >= count && numbers.every((number) => number !== undefined) ? numbers : undefined;
}

export async function readDocument(href: string, io: Io): Promise<Json> {
  const bytes = await io.read(href, MAX_DOCUMENT_BYTES);
  const name = redact(href);
  if (!bytes) throw new InferError("imagery", `${name} was not found.`, { hint: "Check the path or URL." });
  return objectOf(parseJson(decodeText(bytes), name, "imagery"));
}
