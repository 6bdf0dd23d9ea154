import { isRemote } from "../../../assets/href.js";
import type { Io } from "../../../assets/io.js";
import { InferError } from "../../../errors.js";
import { createPeek } from "../bytes.js";
import type { Input } from "../format.js";
import { type Directory, readDirectories } from "./directory.js";
import { TiffImage } from "./image.js";

const OVERVIEW = 1;
const MASK = 4;

/** A TIFF's first image, then its overviews, and the masks of both. */
export interface Pyramid {
  images: TiffImage[];
  masks: TiffImage[];
}

export async function openPyramid(file: Directory["file"], io: Io, headerOnly = false): Promise<Pyramid> {
  const [first, ...rest] = await readDirectories(file);
  const pyramid: Pyramid = { images: [await TiffImage.open(first, io)], masks: [] };
  for (const directory of rest) {
    const role = (await directory.number("NewSubfileType")) ?? 0;
    // The next page of a multi-page TIFF starts here. GDAL reads only the first, too.
    if (!(role & (OVERVIEW | MASK))) break;
    if (role & MASK) pyramid.masks.push(await TiffImage.open(directory, io));
    else pyramid.images.push(...(await openOverview(directory, io)));
  }
  if (headerOnly) return pyramid;
  // On a server each check could cost a request, so only the largest image is checked.
  const checked = isRemote(file.source.href) ? [pyramid.images[0]] : [...pyramid.images, ...pyramid.masks];
  await Promise.all(checked.map((image) => image.checkEnd()));
  return pyramid;
}

/** Editors mark their thumbnails as overviews. An unreadable one is skipped, as in GDAL. */
async function openOverview(directory: Directory, io: Io): Promise<TiffImage[]> {
  try {
    return [await TiffImage.open(directory, io)];
  } catch (error) {
    if (error instanceof InferError && error.code === "imagery") return [];
    throw error;
  }
}

/** The TIFF in a .msk or .ovr file, if there is one. */
export async function openSidecarPyramid({ sidecars, io }: Input, name: string): Promise<Pyramid | undefined> {
  const source = await sidecars.openTiff(name);
  return source && openPyramid({ source, peek: createPeek(source) }, io);
}
