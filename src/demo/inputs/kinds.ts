// Tells what one file or URL is, so that nobody has to say.
import { attempt } from "../../base/attempt.js";
import { InferError } from "../../errors.js";
import { hasImageryName, hasVrtName, hasZipName, isAuxiliaryFile } from "../../imagery/file-kinds.js";
import { baseName, redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { decodeText } from "../../io/text.js";
import type { EntryKind, NewEntry } from "./entry.js";

/** A document of more than this is no model's item. */
const MAX_DOCUMENT_BYTES = 16 << 20;
/** A zip ends with the list of its files. */
const ZIP_LIST_BYTES = 1 << 16;

/** In ONNX's encoding, what comes before the name of a file of external data. */
const LOCATION_KEY = "\blocation\x12";

export const DOCUMENT = /\.(json|ya?ml)$/i;
export const MODEL_FIELD = /\b(mlm|dlm|ml-model):\w/;
const ITEM_NAME = /(^|[._-])(item|rdf|bioimageio)\.(json|ya?ml)$/i;

const KINDS_BY_NAME: [RegExp, EntryKind][] = [
  [/\.onnx$/i, "onnx"],
  // An ONNX graph's external data, and models in other formats.
  [/[._](data|bin|weights|pth?|pt2|ckpt|keras|pb|pkl|safetensors|tflite|dlpk)$/i, "weights"],
  [/\.(geojson\w*|shp|km[lz]|fgb|gpkg|(geo)?parquet)$/i, "vector"],
  [/\.(dbf|shx|cpg|qix|sb[nx])$/i, "sidecar"],
  // A map tile is placed by its name.
  [/\d+[-_/]\d+[-_/]\d+(@\dx)?\.(png|jpe?g|webp)$/i, "imagery"],
  [/\.(png|jpe?g|webp)$/i, "picture"],
];

export function findKindByName(name: string): EntryKind | undefined {
  const [, kind] = KINDS_BY_NAME.find(([pattern]) => pattern.test(name)) ?? [];
  return kind ?? (hasImageryName(name) ? "imagery" : isAuxiliaryFile(name) ? "sidecar" : undefined);
}

const isJson = (text: string) => typeof attempt(() => JSON.parse(text)) === "object";

/** By its words and not by its structure, so that a broken document is blamed as what it was meant to be. */
function findDocumentKind(name: string, text: string): EntryKind | undefined {
  if (MODEL_FIELD.test(text)) return "item";
  const isStac = /"(stac_version|assets)"/.test(text);
  const isItemName = ITEM_NAME.test(baseName(name));
  if (!isStac && !isItemName && /"type"\s*:\s*"(Feature|(Multi)?Polygon)/.test(text)) return "vector";
  if (/\.onnx\b/i.test(text)) return "item";
  if (/"(tilejson|tiles)"/.test(text) || (isStac && (isJson(text) || /\.(tiff?|jp2)\b/i.test(text)))) return "imagery";
  return isStac || isItemName || (/\.json$/i.test(name) && !isJson(text)) ? "item" : undefined;
}

async function readStart(file: File): Promise<string> {
  return decodeText(new Uint8Array(await file.slice(0, MAX_DOCUMENT_BYTES).arrayBuffer()));
}

/** Of an ONNX file, only one that has external data: its graph is small, and names those files. */
async function readLinks(file: File, kind: EntryKind): Promise<string | undefined> {
  if (hasVrtName(file.name)) return readStart(file);
  const text = kind === "onnx" && file.size <= MAX_DOCUMENT_BYTES ? await file.text() : "";
  return text.includes(LOCATION_KEY) ? text : undefined;
}

export async function identifyFile(file: File): Promise<NewEntry> {
  const { name } = file;
  const entry = { name, sources: [file] };
  const kind = findKindByName(name);
  if (kind) return { ...entry, kind, text: await readLinks(file, kind) };
  if (hasZipName(name)) {
    const list = await file.slice(-ZIP_LIST_BYTES).text();
    return { ...entry, kind: /\.(shp|kml|geojson|fgb|gpkg|parquet)/i.test(list) ? "vector" : "imagery" };
  }
  // Imagery is told by its content, and may have any extension or none.
  if (!DOCUMENT.test(name)) return { ...entry, kind: "other" };
  const text = await readStart(file);
  return { ...entry, kind: findDocumentKind(name, text) ?? "other", text };
}

/** By the addresses alone. */
export function identifyUrls(pasted: string): NewEntry[] {
  return pasted
    .split(/\s+/)
    .filter(Boolean)
    .map((url) => {
      if (!/^(https?|s3|gs):\/\//i.test(url)) {
        throw new InferError("option", `${redact(url).slice(0, 200)} is not an http, https, s3 or gs URL.`, {
          hint: "Paste whole addresses with spaces between them. For a file on this machine, use Choose files.",
        });
      }
      const named = url.includes("{") ? "imagery" : findKindByName(baseName(url));
      // A picture's sidecars are fetched with it, and a catalog's model is named after a #.
      const kind = named === "picture" ? "imagery" : (named ?? (url.includes("#") ? "item" : "unread"));
      return { name: url.includes("{") ? redact(url) : baseName(url) || redact(url), kind, sources: [url] };
    });
}

/** Fetches a URL whose name did not tell. */
export async function identifyByContent(url: string, io: Io): Promise<Pick<NewEntry, "kind" | "text">> {
  const name = baseName(url);
  let bytes: Uint8Array | undefined;
  try {
    bytes = await io.read(url, MAX_DOCUMENT_BYTES);
  } catch (error) {
    if (!(error instanceof InferError) || error.code !== "limit") throw error;
    return { kind: "imagery" };
  }
  if (!bytes && DOCUMENT.test(name))
    throw new InferError("network", `${redact(url)} does not exist.`, { hint: "Check the link." });
  const text = decodeText(bytes ?? new Uint8Array());
  return { kind: findDocumentKind(name, text) ?? "imagery", text };
}
