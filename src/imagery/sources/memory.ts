/** Pixels that a caller gave as an array. */
import { InferError, toInferError } from "../../errors.js";
import { crsFromText } from "../../geo/crs.js";
import type { Crs } from "../../geo/grid.js";
import { detectFileSensor, findBaselineInName } from "../bands/sensors.js";
import { chooseCrs, type ImageFile, type ImageryContext } from "../chips/image-file.js";
import { formatFileVersion } from "../drivers/files.js";
import { openHeld } from "../drivers/memory.js";
import { type HeldPixels, isHeldPixels } from "../held-pixels.js";
import type { ImageryFinder } from "./finder.js";

const OTHER_INTERLEAVE = {
  band: 'pixel by pixel. If they are, as sharp and ImageData give them, add interleave: "pixel".',
  pixel: 'band by band. If they are, as rasterio and numpy give them, set interleave: "band".',
};

export const findInMemory: ImageryFinder = async (href, context) => {
  const held = context.io.access.blobs?.[href];
  return isHeldPixels(held) ? [await describeHeld(href, held, context)] : undefined;
};

export async function describeHeld(href: string, held: HeldPixels, context: ImageryContext): Promise<ImageFile> {
  const { layout, transform, nodata, name = "", datetime, isInterleaveInDoubt } = held.header;
  const crs = await readCrs(href, held.header.crs, context);
  if (isInterleaveInDoubt)
    context.warn(`The values of ${href} seem to be in order ${OTHER_INTERLEAVE[layout.interleave]}`, "interleave");
  const { info } = await openHeld(href, layout, context.io);
  const { type, bands, levels } = info;
  const grid = { width: layout.width, height: layout.height, transform, crs };
  const byName = { sensor: detectFileSensor(name, undefined), baseline: Number(findBaselineInName(name)) || undefined };
  const stored = { driver: "memory", href, params: layout, version: formatFileVersion(info) };
  return { ...stored, ...byName, stem: name, bands, grid, type, levels, nodata, time: datetime };
}

async function readCrs(href: string, text: string | undefined, context: ImageryContext): Promise<Crs> {
  if (text === undefined && !context.givenCrs) {
    throw new InferError("imagery", `${href} has coordinates but no CRS.`, {
      hint: 'Give it the crs of its transform, as in crs: "EPSG:32633".',
    });
  }
  let own: Crs | undefined;
  let crsProblem: InferError | undefined;
  try {
    own = text === undefined ? undefined : await crsFromText(text);
  } catch (error) {
    const { message, hint } = toInferError(error);
    crsProblem = new InferError("imagery", `The crs of ${href}: ${message}`, { hint });
  }
  return chooseCrs({ href, crsProblem }, own, context);
}
