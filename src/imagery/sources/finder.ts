import { asList, asObject } from "../../base/json.js";
import { InferError } from "../../errors.js";
import { redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { decodeText, parseJson } from "../../io/text.js";
import type { Chip } from "../chips/chip.js";
import type { ImageFile, ImageryContext, SkippedFile } from "../chips/image-file.js";
import type { NamedFiles } from "./named-files.js";
import type { Miss } from "./search/miss.js";

const MAX_DOCUMENT_BYTES = 128 * 2 ** 20;

/** A loose file, which may turn out to be one band of a chip; a chip whose bands are already known; or neither. */
export type FoundImagery = ImageFile | Chip | SkippedFile;

export const isImageFile = (entry: FoundImagery): entry is ImageFile => "version" in entry;
export const isChip = (entry: FoundImagery): entry is Chip => "parts" in entry;
export const isSkipped = (entry: FoundImagery): entry is SkippedFile => "reason" in entry;

export function listFoundFiles(entry: FoundImagery): ImageFile[] {
  if (isChip(entry)) return entry.parts.map(({ file }) => file);
  return isImageFile(entry) ? [entry] : [];
}

export interface FinderContext extends ImageryContext {
  /** For a document whose items are all filtered out, which is an error only if no other gives imagery. */
  onFilteredOut(misses: Miss[]): void;
  named: NamedFiles;
}

/** Finds the imagery in one kind of argument. Returns undefined for any other kind. */
export type ImageryFinder = (href: string, context: FinderContext) => Promise<FoundImagery[] | undefined>;

export type JsonDocument = Record<string, unknown>;

/** The same, for one kind of JSON document. */
export type DocumentFinder = (document: JsonDocument, ...rest: Parameters<ImageryFinder>) => ReturnType<ImageryFinder>;

// As with `asObject`, a value of the wrong type counts as absent.
export const asText = (value: unknown) => (typeof value === "string" && value ? value : undefined);
export const asNumber = (value: unknown) => (typeof value === "number" && Number.isFinite(value) ? value : undefined);

/** Undefined unless it is a list of at least `count` numbers. */
export function asNumbers(value: unknown, count: number): number[] | undefined {
  const numbers = asList(value).map(asNumber);
  return numbers.length >= count && numbers.every((number) => number !== undefined) ? numbers : undefined;
}

export async function readJsonDocument(href: string, io: Pick<Io, "read">): Promise<JsonDocument> {
  const bytes = await io.read(href, MAX_DOCUMENT_BYTES);
  const name = redact(href);
  if (!bytes) throw new InferError("imagery", `${name} was not found.`, { hint: "Check the path or URL." });
  return asObject(parseJson(decodeText(bytes), name, "imagery"));
}
