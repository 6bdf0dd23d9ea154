/** A chip is the model's bands over one footprint: a file, a set of band files, a STAC item or a tile server. */
import { nameOf } from "../../assets/href.js";
import { minBy } from "../../base/lists.js";
import type { Grid } from "../../geo/grid.js";
import { pixelArea, requireSameFrame } from "../footprints.js";
import type { SceneBand } from "../scene.js";
import { nameOfBand, type Picked, type Picks } from "./bands.js";
import type { Context, ImageFile } from "./image-file.js";
import { doubtOffset } from "./offset.js";

/** The bands that one file of a chip contributes to one layer. */
export interface Part {
  file: ImageFile;
  bands: number[];
  date: number;
  nodata?: number;
  maskValues?: number[];
}

export interface Chip {
  name: string;
  /** The file or item that it came from. */
  href: string;
  /** The name of a mosaic of such chips, in place of their folder's. */
  collection?: string;
  /** The acquisition date in its STAC item, as in 2025-06-01. */
  day?: string;
  /** The grid of its finest band. */
  grid: Grid;
  parts: Part[];
  /** Each band's `layer` is an index into `parts`. */
  bands: SceneBand[];
}

export function chipOf(name: string, href: string, picks: Picks<ImageFile>, context: Context): Chip {
  const { wish, options, warn } = context;
  if (picks.doubt) warn(picks.doubt, "band numbers");
  const several = picks.bands.some(({ file }) => file !== picks.bands[0].file);
  const parts: Part[] = [];
  const bands = picks.bands.map((pick, position): SceneBand => {
    const { file, index } = pick;
    const date = Math.floor(position / wish.bands.length);
    let layer = parts.findIndex((part) => part.file === file && part.date === date);
    if (layer < 0) layer = parts.push({ file, bands: [], date, nodata: options.nodata ?? file.nodata }) - 1;
    const read = parts[layer].bands;
    if (!read.includes(index)) read.push(index);
    const { scale, offset } = file.bands[index];
    const doubt = doubtOffset(pick, wish.bands[position % wish.bands.length], options.subtract);
    if (doubt) warn(doubt, "baseline");
    return { layer, index: read.indexOf(index), label: labelOf(pick, several), scale, offset };
  });
  const finest = minBy(parts, ({ file }) => pixelArea(file.grid)).file;
  if (picks.mask) {
    const { file, index } = picks.mask;
    parts.push({ file, bands: [index], date: 0, nodata: file.nodata, maskValues: wish.mask?.values });
  }
  for (const { file } of parts) if (file !== finest) requireSameFrame(finest, file, "bands");
  return { name, href, grid: finest.grid, parts, bands };
}

function labelOf(pick: Picked<ImageFile>, several: boolean): string {
  const { file, index } = pick;
  if (several && file.bands.length === 1) return nameOf(file.href);
  const name = nameOfBand(pick);
  return `band ${index + 1}${name ? ` (${name})` : ""}${several ? ` of ${nameOf(file.href)}` : ""}`;
}
