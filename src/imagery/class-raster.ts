/** A raster of classes, such as a run writes: one band of whole numbers, read as they are stored. */

import { shellQuote } from "../base/format.js";
import { InferError } from "../errors.js";
import { crsFromText, formatCrs, sameCrs } from "../geo/crs.js";
import { apply, type Grid, listCorners, type Size, type Window, whole } from "../geo/grid.js";
import { redact } from "../io/href.js";
import type { Io } from "../io/io.js";
import type { Options } from "../options.js";
import { createBandQuery } from "./bands/query.js";
import { describeFile } from "./chips/image-file.js";
import { readBand } from "./drivers/masks.js";
import { openHeld } from "./drivers/memory.js";
import { GRID_TOLERANCE, gridToGrid, measureGridBox } from "./footprints.js";
import { openRaster } from "./formats/open.js";
import { isHeldPixels } from "./held-pixels.js";
import { countWithoutAlpha, type Pixels, type Raster, type RasterInfo } from "./raster.js";
import { describeHeld } from "./sources/memory.js";

export interface ClassRaster {
  /** For messages. */
  name: string;
  stem: string;
  grid: Grid;
  chunk: Size;
  classNames: Record<number, string | undefined>;
  /** Undefined for a window with nothing present. */
  read(window: Window): Promise<Pixels | undefined>;
  close(): Promise<void>;
}

export async function openClassRaster(
  href: string,
  options: Pick<Options, "nodata" | "srcCrs">,
  io: Io,
  warn: (message: string) => void,
): Promise<ClassRaster> {
  const givenCrs = options.srcCrs === undefined ? undefined : await crsFromText(options.srcCrs);
  const query = createBandQuery({ bands: [], dates: 1 }, {});
  const context = { io, options: {}, query, warn, givenCrs, knownCrs: [] };
  const blob = io.access.blobs?.[href];
  const held = isHeldPixels(blob) ? blob : undefined;
  const { grid, stem, nodata } = await (held ? describeHeld(href, held, context) : describeFile(href, context));
  const raster = await (held
    ? openHeld(href, held.header.layout, io)
    : openRaster(href, io, { pixelsOnly: true, ignorePalette: true }));
  const { info, close } = raster;
  const fault = findFault(info);
  if (fault) {
    await close();
    throw fault;
  }
  const readChunks: Raster["readChunks"] = (indices, request) =>
    raster.readChunks(indices, { ...request, nodata: options.nodata ?? nodata });
  const read = (window: Window) => readBand({ info, readChunks, close }, [0], window);
  const classNames = held?.header.classNames ?? info.bands[0].classNames ?? {};
  return { name: redact(href), stem, grid, chunk: info.levels[0].chunk, classNames, read, close };
}

function findFault({ href, bands, isFloat }: RasterInfo): InferError | undefined {
  const count = countWithoutAlpha(bands);
  if (count !== 1) {
    return new InferError("imagery", `${redact(href)} has ${count} bands, and a raster of classes has one.`, {
      hint: "If it is imagery, map it first with -o classes.tif. If one band holds the classes, take it out with gdal_translate -b 1.",
    });
  }
  if (!isFloat) return undefined;
  return new InferError("imagery", `${redact(href)} holds floating-point values, and classes are whole numbers.`, {
    hint: "If they are classes, convert it with gdal_translate -ot Int16. Otherwise threshold it first, with gdal_calc.",
  });
}

/** Pixels are compared as they are, since to resample one raster would make changes along every boundary. */
export function checkSameGrid(first: ClassRaster, second: ClassRaster): void {
  const [a, b] = [first.grid, second.grid];
  const toFirst = gridToGrid(b, a);
  const isInPlace = listCorners(whole(a)).every((corner) =>
    apply(toFirst, ...corner).every((value, axis) => Math.abs(value - corner[axis]) <= GRID_TOLERANCE),
  );
  let difference: string;
  if (!sameCrs(a.crs, b.crs)) difference = `one is in ${a.crs.name} and the other in ${b.crs.name}`;
  else if (a.width !== b.width || a.height !== b.height)
    difference = `one has ${a.width} by ${a.height} pixels and the other ${b.width} by ${b.height}`;
  else if (!isInPlace) difference = "their pixels lie in different places";
  else return;
  const crs = shellQuote(formatCrs(a.crs));
  const warp = `gdalwarp -r near -t_srs ${crs} -te ${measureGridBox(a).join(" ")} -ts ${a.width} ${a.height}`;
  throw new InferError("imagery", `${first.name} and ${second.name} are not on one grid: ${difference}.`, {
    hint: `Put the second on the grid of the first: ${warp} SECOND aligned.tif`,
  });
}
