// GDAL's per-dataset mask bands: inside a TIFF, or in a .msk sidecar of an image of any format.
import { intersect, listCells, type Size, type Window, whole } from "../../../geo/grid.js";
import { damaged } from "../errors.js";
import type { BandPlane, Dataset, FormatInput, RawChunk } from "../format.js";
import type { TiffImage } from "./image.js";
import { openSidecarPyramid } from "./pyramid.js";

function chunksUnder({ level }: TiffImage, window: Window): number[] {
  const inside = intersect(window, whole(level));
  const across = Math.ceil(level.width / level.chunk.width);
  return inside ? listCells(inside, level.chunk).map(([column, row]) => row * across + column) : [];
}

/** Copies the part of a mask's chunk that is inside `window`. */
function paste(into: Uint8Array, window: Window, { window: from, planes }: RawChunk): void {
  const shared = intersect(window, from);
  if (!shared || !planes) return;
  const [{ data, first, step }] = planes;
  for (let y = shared.y; y < shared.y + shared.height; y++) {
    let at = first + ((y - from.y) * from.width + shared.x - from.x) * step;
    let to = (y - window.y) * window.width + shared.x - window.x;
    for (const end = to + shared.width; to < end; to++, at += step) into[to] = data[at] === 0 ? 0 : 1;
  }
}

function maskOver(window: Window, parts: RawChunk[]): BandPlane {
  const [{ window: first, planes }] = parts;
  const aligned = first.x === window.x && first.y === window.y && first.width === window.width;
  if (planes && aligned && first.height >= window.height) return planes[0];
  const data = new Uint8Array(window.width * window.height);
  for (const part of parts) paste(data, window, part);
  return { data, first: 0, step: 1 };
}

/** A mask need not have its image's block size. */
async function addMask(chunks: RawChunk[], mask: TiffImage): Promise<void> {
  const under = chunks.map((raw) => (raw.planes ? chunksUnder(mask, raw.window) : []));
  const indices = [...new Set(under.flat())];
  const read = new Map((await mask.read(indices, [0])).map((raw, position) => [indices[position], raw]));
  for (const [position, { window, planes, masks }] of chunks.entries()) {
    if (!planes) continue;
    const parts = under[position].map((index) => read.get(index) as RawChunk);
    masks.push(maskOver(window, parts));
  }
}

/** Overviews that have no mask of their size are left out: they would show what the mask hides. */
export function withMasks(dataset: Dataset, masks: TiffImage[]): Dataset {
  const findMask = (size: Size) =>
    masks.find(({ level }) => level.width === size.width && level.height === size.height);
  if (!findMask(dataset.levels[0])) return dataset;
  const levels = dataset.levels.filter(findMask);
  return {
    ...dataset,
    levels,
    masked: true,
    async decode(level, indices, bands) {
      const chunks = await dataset.decode(dataset.levels.indexOf(levels[level]), indices, bands);
      await addMask(chunks, findMask(levels[level]) as TiffImage);
      return chunks;
    },
  };
}

export async function withMaskFile(dataset: Dataset, input: FormatInput): Promise<Dataset> {
  const file = dataset.masked ? undefined : await openSidecarPyramid(input, "+.msk");
  if (!file) return dataset;
  const masked = withMasks(dataset, file.images);
  if (!masked.masked) throw damaged(file.images[0].layout.href, "it is not the size of the image that it masks");
  return masked;
}
