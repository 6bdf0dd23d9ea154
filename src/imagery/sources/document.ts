/** JSON files that describe imagery. */
import { InferError } from "../../errors.js";
import { withSource } from "../../io/bytes.js";
import { baseName, isRemote, redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { hasImageName, hasTileArchiveName, hasUnsupportedName, hasVrtName } from "../file-kinds.js";
import { asText, type DocumentFinder, type ImageryFinder, readJsonDocument } from "./finder.js";

const SNIFFED_BYTES = 64;

/** JSON of another kind, which is no fault if an item lists it among its assets. */
export class NotImagery extends InferError {}

const DOCUMENTS: (() => Promise<DocumentFinder>)[] = [
  async () => (await import("./stac.js")).findInStac,
  async () => (await import("./tilejson.js")).findInTileJson,
];

export const findInDocument: ImageryFinder = async (href, context) => {
  const { io } = context;
  if ([hasImageName, hasVrtName, hasTileArchiveName, hasUnsupportedName].some((matches) => matches(href)))
    return undefined;
  if (!/\.(geo)?json$/i.test(baseName(href)) && !(await startsAsJson(href, io))) return undefined;
  const document = await readJsonDocument(href, io);
  for (const load of DOCUMENTS) {
    const found = await (await load())(document, href, context);
    if (found) return found;
  }
  if (Array.isArray(document.features) && document.features.length === 0) {
    throw new NotImagery("imagery", `${redact(href)} lists no items.`, {
      hint: "If it is a search, widen it. Or give the API itself, with --collection and --bbox or --aoi.",
    });
  }
  const kind = asText(document.type)?.slice(0, 40) ?? "JSON file of another kind";
  const message = `${redact(href)} is a ${kind} with no imagery; expected STAC items with assets, links to some, or TileJSON.`;
  throw new NotImagery("imagery", message, {
    hint: "Give a STAC API, a catalog, a collection or an item. An area goes after --aoi.",
  });
};

async function startsAsJson(href: string, io: Io): Promise<boolean> {
  const isJson = (start?: Uint8Array) => /^[\0\s\xef\xbb\xbf\xfe\xff]*\{/.test(String.fromCharCode(...(start ?? [])));
  if (isRemote(href)) {
    // An API may ignore Range, so only the first chunk of the body is read.
    const response = await io.request(href, { range: `bytes=0-${SNIFFED_BYTES - 1}` });
    const body = response.body?.getReader();
    const start = await body?.read();
    await body?.cancel();
    return response.ok && isJson(start?.value?.subarray(0, SNIFFED_BYTES));
  }
  return isJson(await withSource(await io.open(href), (source) => source.read(0, SNIFFED_BYTES)));
}
