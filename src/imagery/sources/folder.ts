/** Folders and globs. */
import { groupBy, mapConcurrently } from "../../base/lists.js";
import { InferError } from "../../errors.js";
import { withSource } from "../../io/bytes.js";
import { baseName, redact } from "../../io/href.js";
import { describeFile, type ImageFile, type ImageryContext } from "../chips/image-file.js";
import { parseTilePath } from "../chips/names.js";
import {
  hasImageName,
  hasPreviewName,
  hasProductMetadataName,
  hasTileArchiveName,
  hasUnsupportedName,
  hasVrtName,
  hasZipName,
  isAuxiliaryFile,
  isHidden,
} from "../file-kinds.js";
import { NotGeoreferenced } from "../formats/errors.js";
import { IMAGERY_FORMATS } from "../formats/extensions.js";
import { isImage } from "../formats/open.js";
import { findInCubes, isZarrFolder, splitCubes } from "./cubes.js";
import { findInDocument } from "./document.js";
import { type FoundImagery, type ImageryFinder, isImageFile, isSkipped } from "./finder.js";
import { describeVrts } from "./vrts.js";

export const findInFolder: ImageryFinder = async (href, context) => {
  const { io, warn, named } = context;
  const listing = await io.list(href);
  if (!listing) return undefined;
  const isFolder = listing.length > 0 && listing.every((path) => path.startsWith(href));
  const root = isFolder ? href : href.replace(/[^\\/]*[*?[{].*$/s, "");
  if (isFolder && (await isZarrFolder(href, io)))
    return (await findInCubes([{ href, format: "zarr" }], context)).flat();
  const split = splitCubes(
    listing.filter((path) => !isHidden(path.slice(root.length))),
    root,
  );
  const cubes = split.cubes.filter((cube) => !named.has(cube.href));
  const shown = split.others.filter((path) => !named.has(path));
  const hasNamed = cubes.length < split.cubes.length || shown.length < split.others.length;
  const { products: safes, others } = shown.some((path) => hasProductMetadataName(path) || hasZipName(path))
    ? await (await import("./safe/find.js")).findListedProducts(shown, context)
    : { products: [], others: shown };
  const products = [...safes, ...(await findInCubes(cubes, context, true)).flat()];
  const visible = others.filter((path) => !isAuxiliaryFile(path));
  // A glob's matches leave the sidecars out, so only a folder's listing tells which of them exist.
  const siblings = isFolder ? new Set(listing) : undefined;

  const unsure = visible.filter(
    (path) => !hasImageName(path) && !hasVrtName(path) && (!isFolder || !/\.[a-z]\w*$/i.test(baseName(path))),
  );
  const areImages = await mapConcurrently(unsure, async (path) => withSource(await io.open(path), isImage));
  const sniffed = new Set(unsure.filter((_, i) => areImages[i]));
  const images = visible.filter((path) => hasImageName(path) || sniffed.has(path));
  const unsupported = visible.filter(hasUnsupportedName);
  const describe = (path: string) => describeListed(path, context, siblings);
  const entries = await mapConcurrently(images, describe);
  entries.push(...(await describeVrts(visible.filter(hasVrtName), [...products, ...entries], describe, context)));
  const [files, unplaced] = [entries.filter(isImageFile), entries.filter(isSkipped)];
  const unread = unsupported.filter((path) => files.length === 0 || !sniffed.has(path));
  if (unread.length > 0) {
    // Opening one throws the error that names its format. Its preview is no substitute for it.
    if (products.length === 0 && files.every((file) => hasPreviewName(file.href)))
      await describeFile(unread[0], context, { siblings });
    warn(`Files in an unsupported format are skipped: ${unread[0]} (${unread.length} in all).`, "unsupported");
  }
  const archives = visible.filter(hasTileArchiveName);
  // Beside images, an archive is nearly always cut from them.
  if (archives.length > 0 && products.length === 0 && files.every((file) => hasPreviewName(file.href))) {
    const { findInTileArchive } = await import("./tile-archive.js");
    return (await mapConcurrently(archives, (path) => findInTileArchive(path, context))).flat();
  }
  if (archives.length > 0) {
    warn(`Tile archives beside images are skipped: ${archives[0]} (${archives.length} in all). Name one to read it.`);
  }
  if (hasNamed || files.length + products.length + cubes.length > 0)
    return [...products, ...keepOneZoom(files, context), ...unplaced];

  const documents = isFolder ? [] : await mapConcurrently(visible, (path) => findInDocument(path, context));
  if (documents.some(Boolean)) return documents.flatMap((found) => found ?? []);
  if (unplaced.length > 0) return unplaced;
  const found = listing.length === 0 ? "no files" : `only other files, such as ${baseName(listing[0])}`;
  throw new InferError("imagery", `No imagery was found in ${redact(href)}: there are ${found}.`, {
    hint: `The formats are ${IMAGERY_FORMATS}. Name a STAC item by its own path.`,
  });
};

async function describeListed(href: string, context: ImageryContext, siblings?: Set<string>): Promise<FoundImagery> {
  try {
    return { ...(await describeFile(href, context, { siblings })), listed: true };
  } catch (error) {
    if (!(error instanceof NotGeoreferenced)) throw error;
    return { href, reason: "unplaced", error };
  }
}

/** A tile pyramid covers the same area at each zoom, and only one is read: that of --zoom, or else the finest. */
function keepOneZoom(files: ImageFile[], { options, warn }: ImageryContext): ImageFile[] {
  const tiles = files.flatMap((file) => {
    const tile = parseTilePath(file);
    return tile ? { file, ...tile } : [];
  });
  const unwanted = new Set<ImageFile>();
  for (const pyramid of groupBy(tiles, ({ root }) => root)) {
    const zooms = [...new Set(pyramid.map(({ zoom }) => zoom))].sort((a, b) => a - b);
    if (zooms.length === 1) continue;
    const zoom = zooms.find((own) => own === options.zoom) ?? zooms[zooms.length - 1];
    if (zoom !== options.zoom) {
      warn(`${pyramid[0].root} has the zooms ${zooms.join(", ")}. Only ${zoom} is read; --zoom chooses another.`);
    }
    for (const tile of pyramid) if (tile.zoom !== zoom) unwanted.add(tile.file);
  }
  return files.filter((file) => !unwanted.has(file));
}
