import { InferError } from "../../../errors.js";
import { isRemote } from "../../../io/href.js";
import type { Io } from "../../../io/io.js";
import { createPeek } from "../bytes.js";
import type { FormatInput } from "../format.js";
import { type Ifd, readIfds } from "./directory.js";
import { TiffImage } from "./image.js";
import { readTiffLayout } from "./layout.js";

const OVERVIEW = 1;
const MASK = 4;

/** A TIFF's first image, then its overviews, and the masks of both. */
export interface TiffPyramid {
  images: TiffImage[];
  masks: TiffImage[];
}

export async function openPyramid(file: Ifd["file"], io: Io, headerOnly = false): Promise<TiffPyramid> {
  const open = async (ifd: Ifd) => new TiffImage(await readTiffLayout(ifd), io);
  const [first, ...rest] = await readIfds(file);
  const pyramid: TiffPyramid = { images: [await open(first)], masks: [] };
  for (const ifd of rest) {
    const role = (await ifd.number("NewSubfileType")) ?? 0;
    // The next page of a multi-page TIFF starts here. GDAL reads only the first, too.
    if (!(role & (OVERVIEW | MASK))) break;
    if (role & MASK) pyramid.masks.push(await open(ifd));
    else await open(ifd).then((image) => pyramid.images.push(image), skipUnreadable);
  }
  if (headerOnly) return pyramid;
  // On a server each check could cost a request, so only the largest image is checked.
  const checked = isRemote(file.source.href) ? [pyramid.images[0]] : [...pyramid.images, ...pyramid.masks];
  await Promise.all(checked.map((image) => image.checkEnd()));
  return pyramid;
}

/** Editors mark their thumbnails as overviews. An unreadable one is skipped, as in GDAL. */
function skipUnreadable(error: unknown): void {
  if (!(error instanceof InferError && error.code === "imagery")) throw error;
}

/** The TIFF in a .msk or .ovr file, if there is one. */
export async function openSidecarPyramid({ sidecars, io }: FormatInput, name: string) {
  const source = await sidecars.openTiff(name);
  return source && openPyramid({ source, peek: createPeek(source) }, io);
}
