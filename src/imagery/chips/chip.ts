/** A chip is the model's bands over one footprint: a file, a set of band files, a STAC item or a tile server. */

import { minBy } from "../../base/lists.js";
import type { Grid } from "../../geo/grid.js";
import { baseName } from "../../io/href.js";
import { type BandSelection, getBandName, type SelectedBand } from "../bands/select.js";
import { pixelArea, requireSameFrame } from "../footprints.js";
import type { SceneBand } from "../scene.js";
import { checkBoaOffset } from "./boa-offset.js";
import type { ImageFile, ImageryContext } from "./image-file.js";

/** The bands that one file of a chip contributes to one layer. */
export interface ChipLayer {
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
  parts: ChipLayer[];
  /** Each band's `layer` is an index into `parts`. */
  bands: SceneBand[];
}

export function createChip(
  name: string,
  href: string,
  selection: BandSelection<ImageFile>,
  context: ImageryContext,
): Chip {
  const { query, options, warn } = context;
  if (selection.warning) warn(selection.warning, "band numbers");
  const several = selection.bands.some(({ file }) => file !== selection.bands[0].file);
  const chipLayers: ChipLayer[] = [];
  const bands = selection.bands.map((pick, position): SceneBand => {
    const { file, index } = pick;
    const date = Math.floor(position / query.bands.length);
    let layer = chipLayers.findIndex((chipLayer) => chipLayer.file === file && chipLayer.date === date);
    if (layer < 0) layer = chipLayers.push({ file, bands: [], date, nodata: options.nodata ?? file.nodata }) - 1;
    const read = chipLayers[layer].bands;
    if (!read.includes(index)) read.push(index);
    const { scale, offset } = file.bands[index];
    const warning = checkBoaOffset(pick, query.bands[position % query.bands.length], options.subtract);
    if (warning) warn(warning, "baseline");
    return { layer, index: read.indexOf(index), label: formatLabel(pick, several), scale, offset };
  });
  const finest = minBy(chipLayers, ({ file }) => pixelArea(file.grid)).file;
  if (selection.mask) {
    const { file, index } = selection.mask;
    chipLayers.push({ file, bands: [index], date: 0, nodata: file.nodata, maskValues: query.mask?.values });
  }
  for (const { file } of chipLayers) if (file !== finest) requireSameFrame(finest, file, "bands");
  return { name, href, grid: finest.grid, parts: chipLayers, bands };
}

function formatLabel(pick: SelectedBand<ImageFile>, several: boolean): string {
  const { file, index } = pick;
  if (several && file.bands.length === 1) return baseName(file.href);
  const name = getBandName(pick);
  return `band ${index + 1}${name ? ` (${name})` : ""}${several ? ` of ${baseName(file.href)}` : ""}`;
}
