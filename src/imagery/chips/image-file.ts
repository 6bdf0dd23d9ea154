/** A file's metadata and georeferencing, read once for planning. */

import type { Period } from "../../base/period.js";
import { InferError, throwIfAborted } from "../../errors.js";
import { sameCrs } from "../../geo/crs.js";
import { CRS_HINT, WARP_HINT } from "../../geo/errors.js";
import { type Affine, type Crs, type Grid, invert } from "../../geo/grid.js";
import { baseName, redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import type { Options } from "../../options.js";
import type { BandFile, BandQuery } from "../bands/query.js";
import { detectFileSensor, findBaselineInName } from "../bands/sensors.js";
import { formatFileVersion } from "../drivers/files.js";
import { NotGeoreferenced } from "../formats/errors.js";
import { openRaster } from "../formats/open.js";
import type { RasterInfo, RasterLevel, SampleType } from "../raster.js";
import type { ImageryRequest, LayerFile } from "../scene.js";

/** What is shared while imagery arguments are opened. */
export interface ImageryContext extends Pick<ImageryRequest, "touchesAoi"> {
  io: Io;
  options: Options;
  query: BandQuery;
  /** Warns once for each `topic`, which is the message by default. */
  warn(message: string, topic?: string): void;
  /** The --datetime of the date that is being opened. A finder may use it to open less. */
  period?: Period;
  givenCrs?: Crs;
  /** One object for each distinct CRS, so that grids are compared by identity. */
  knownCrs: Crs[];
}

export interface ImageFile
  extends BandFile,
    Pick<LayerFile, "params" | "version" | "sidecars" | "sources" | "argument" | "time"> {
  /** Its `SourceDriver`, by name. */
  driver: string;
  grid: Grid;
  type: SampleType;
  levels: RasterLevel[];
  /** What a STAC item gives instead of the file's own, or a caller with its array. */
  nodata?: number;
  /** Sentinel-2's processing baseline. */
  baseline?: number;
  /** Whether Earth Search says that it has applied that baseline's BOA offset to the pixels. */
  offsetApplied?: boolean;
  /** Whether it was found in a folder or by a glob, rather than named. */
  listed?: boolean;
}

/** A file of a folder that gives no chip. That is an error only if no other file gives one. */
export interface SkippedFile {
  href: string;
  reason: "unplaced" | "bands" | "ancillary";
  /** The error that it would cause as an argument of its own. */
  error?: InferError;
}

/** What is known of a file before it is opened. */
export interface FileHints {
  /** Its folder's listing. */
  siblings?: Set<string>;
  /** Georeferencing for a file that lacks its own. */
  transform?: Affine;
  crs?: () => Promise<Crs | undefined>;
}

export const getStem = (href: string): string => baseName(href).replace(/(?<=.)\.[a-z][a-z\d]{1,4}$/i, "");

export async function describeFile(href: string, context: ImageryContext, hints: FileHints = {}): Promise<ImageFile> {
  throwIfAborted(context.io.signal);
  // Damage far from an area of interest does not matter, and damage inside it is found when the file is read.
  const headerOnly = context.options.bbox !== undefined;
  const halveJpeg = context.options.halveJpeg && context.options.nodata === undefined;
  const raster = await openRaster(href, context.io, { siblings: hints.siblings, headerOnly, halveJpeg });
  const { info } = raster;
  await raster.close();

  const { width, height } = info.levels[0];
  const transform = checkTransform(href, info.transform ?? hints.transform);
  const crs = chooseCrs(info, info.crs ?? (await hints.crs?.()), context);
  const baseline = info.metadata?.PROCESSING_BASELINE ?? findBaselineInName(href);
  return {
    driver: "files",
    href,
    stem: getStem(href),
    bands: info.bands,
    sensor: detectFileSensor(href, info.metadata),
    version: formatFileVersion(info),
    grid: { width, height, transform, crs },
    type: info.type,
    levels: info.levels,
    baseline: Number(baseline) || undefined,
    sidecars: info.sidecars,
    sources: info.sources,
  };
}

export function checkTransform(href: string, transform: Affine | undefined): Affine {
  if (!transform) {
    throw new NotGeoreferenced("imagery", `${redact(href)} is not georeferenced: no geotransform was found for it.`, {
      hint: "Put its world file or .aux.xml beside it, adding --src-crs if that names no CRS, or georeference it with gdal_translate -a_srs and -a_ullr.",
    });
  }
  if ([...transform, ...invert(transform)].every(Number.isFinite)) return transform;
  throw new InferError("imagery", `${redact(href)} has the geotransform ${transform}, which gives pixels no area.`, {
    hint: "Georeference it with gdal_translate -a_ullr.",
  });
}

export function chooseCrs(
  { href, crsProblem }: Pick<RasterInfo, "href" | "crsProblem">,
  own: Crs | undefined,
  context: ImageryContext,
): Crs {
  const { givenCrs, warn } = context;
  const crs = givenCrs ?? own;
  // A CRS that is not understood is no reason to skip a file.
  if (!crs && crsProblem) throw crsProblem;
  if (!crs) throw new NotGeoreferenced("imagery", `${redact(href)} has coordinates but no CRS.`, { hint: CRS_HINT });
  if (givenCrs && crsProblem?.hint === WARP_HINT) {
    warn(`${crsProblem.message} Unless --src-crs names that same CRS, the map is misplaced. ${WARP_HINT}`, "src-crs");
  }
  if (givenCrs && own && !sameCrs(own, givenCrs)) {
    warn(`${redact(href)} says that it is in ${own.name}; --src-crs makes it ${givenCrs.name}.`, "src-crs");
  }
  return internCrs(crs, context);
}

export function internCrs(crs: Crs, { knownCrs }: ImageryContext): Crs {
  const known = knownCrs.find((other) => other === crs || sameCrs(other, crs));
  if (!known) knownCrs.push(crs);
  return known ?? crs;
}
