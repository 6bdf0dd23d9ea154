/** Folders and globs. */
import { nameOf, redact } from "../../assets/href.js";
import type { Io } from "../../assets/io.js";
import { groupBy, mapFew } from "../../base/lists.js";
import { InferError } from "../../errors.js";
import { type Context, describeFile, type ImageFile, type Skipped } from "../chips/image-file.js";
import { tileOf } from "../chips/names.js";
import { isImage } from "../formats/open.js";
import { Unplaced } from "../formats/refuse.js";
import { hasForeignName, hasImageName, hasPreviewName, isClutter, isHidden } from "./clutter.js";
import { openDocument } from "./document.js";
import { isFile, isSkipped, type Source } from "./source.js";

export const openFolder: Source = async (href, context) => {
  const { io, warn } = context;
  const listing = await io.list(href);
  if (!listing) return undefined;
  const isFolder = listing.length > 0 && listing.every((path) => path.startsWith(href));
  const root = isFolder ? href : href.replace(/[^\\/]*[*?[{].*$/s, "");
  const visible = listing.filter((path) => !isHidden(path.slice(root.length)) && !isClutter(path));
  // A glob's matches leave the sidecars out, so only a folder's listing tells which of them exist.
  const siblings = isFolder ? new Set(listing) : undefined;

  const unsure = visible.filter((path) => !hasImageName(path) && (!isFolder || !/\.[a-z]\w*$/i.test(nameOf(path))));
  const verdicts = await mapFew(unsure, (path) => startsAsImage(path, io));
  const sniffed = new Set(unsure.filter((_, i) => verdicts[i]));
  const images = visible.filter((path) => hasImageName(path) || sniffed.has(path));
  const foreign = visible.filter(hasForeignName);
  const entries = await mapFew(images, (path) => describeListed(path, context, siblings));
  const [files, unplaced] = [entries.filter(isFile), entries.filter(isSkipped)];
  // A VRT beside images is nearly always an index of those images.
  const unread = foreign.filter((path) => files.length === 0 || (!/\.vrt$/i.test(path) && !sniffed.has(path)));
  if (unread.length > 0) {
    // Opening one throws the error that names its format. Its preview is no substitute for it.
    if (files.every((file) => hasPreviewName(file.href))) await describeFile(unread[0], context, { siblings });
    warn(`Files in an unsupported format are skipped: ${unread[0]} (${unread.length} in all).`, "foreign");
  }
  if (files.length > 0) return [...oneZoom(files, context), ...unplaced];

  const documents = isFolder ? [] : await mapFew(visible, (path) => openDocument(path, context));
  if (documents.some(Boolean)) return documents.flatMap((found) => found ?? []);
  if (unplaced.length > 0) return unplaced;
  const found = listing.length === 0 ? "no files" : `only other files, such as ${nameOf(listing[0])}`;
  throw new InferError("imagery", `No imagery was found in ${redact(href)}: there are ${found}.`, {
    hint: "Expected GeoTIFF, PNG, JPEG or WebP files. Name a STAC item by its own path.",
  });
};

async function describeListed(href: string, context: Context, siblings?: Set<string>): Promise<ImageFile | Skipped> {
  try {
    return { ...(await describeFile(href, context, { siblings })), listed: true };
  } catch (error) {
    if (!(error instanceof Unplaced)) throw error;
    return { href, reason: "unplaced", error };
  }
}

/** A tile pyramid covers the same area at each zoom, and only one is read: that of --zoom, or else the finest. */
function oneZoom(files: ImageFile[], { options, warn }: Context): ImageFile[] {
  const tiles = files.flatMap((file) => {
    const tile = tileOf(file);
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

async function startsAsImage(path: string, io: Io): Promise<boolean> {
  const source = await io.open(path);
  try {
    return source !== undefined && (await isImage(source));
  } finally {
    await source?.close();
  }
}
