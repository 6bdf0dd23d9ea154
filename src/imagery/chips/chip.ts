/** A chip is the model's bands over one footprint: a file, a set of band files, a STAC item or a tile server. */
import { minBy } from "../../base/lists.js";
import type { Grid } from "../../geo/grid.js";
import { baseName } from "../../io/href.js";
import type { BandSelection, SelectedBand } from "../bands/query.js";
import { getBandName } from "../bands/select.js";
import { guessWavelength } from "../bands/wavelengths.js";
import { pixelArea, requireSameFrame } from "../footprints.js";
import type { MaskRule } from "../mask-rule.js";
import type { SceneBand, WantedBand } from "../scene.js";
import { checkBoaOffset, checkUnknownOffset } from "./boa-offset.js";
import { harmonize } from "./harmonize.js";
import type { ImageFile, ImageryContext } from "./image-file.js";

/** The bands that one file of a chip contributes to one layer. */
interface ChipPart {
  file: ImageFile;
  bands: number[];
  date: number;
  nodata?: number;
  maskValues?: MaskRule;
  subtract?: number[];
}

export interface Chip {
  name: string;
  /** The file or item that it came from. */
  href: string;
  /** The name of a mosaic of such chips, in place of their folder's. */
  collection?: string;
  /** When it was acquired, in ISO 8601: its STAC `datetime`, or else a date in its name. */
  time?: string;
  /** The start and the end of the time that its STAC item covers. */
  span?: [start: string, end: string];
  /** In percent, as its STAC item or its product's metadata states it. */
  cloudCover?: number;
  /** Where its STAC item can be found again: its `self` link, or else its own file. */
  item?: string;
  /** The grid of its finest band. */
  grid: Grid;
  parts: ChipPart[];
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
  const parts: ChipPart[] = [];
  const bands = selection.bands.map((pick, position): SceneBand => {
    const { file, index } = pick;
    const date = Math.floor(position / query.bands.length);
    let layer = parts.findIndex((part) => part.file === file && part.date === date);
    if (layer < 0) layer = parts.push({ file, bands: [], date, nodata: options.nodata ?? file.nodata }) - 1;
    const read = parts[layer].bands;
    if (!read.includes(index)) read.push(index);
    const { scale, offset, wavelength } = file.bands[index];
    const wanted = query.bands[position % query.bands.length];
    const subtract = settleOffset(pick, wanted, context);
    if (subtract > 0)
      parts[layer].subtract = read.map((band, at) => (band === index ? subtract : (parts[layer].subtract?.[at] ?? 0)));
    const usualWavelength = guessWavelength(getBandName(pick), file.sensor, wanted);
    const about = { label: formatLabel(pick, several), wavelength, usualWavelength };
    return { layer, index: read.indexOf(index), ...about, scale, offset: subtract > 0 && offset ? 0 : offset };
  });
  const finest = minBy(parts, ({ file }) => pixelArea(file.grid)).file;
  if (selection.mask) {
    const { file, index, rule } = selection.mask;
    parts.push({ file, bands: [index], date: 0, nodata: file.nodata, maskValues: rule });
  }
  for (const { file } of parts) if (file !== finest) requireSameFrame(finest, file, "bands");
  return { name, href, time: finest.time, grid: finest.grid, parts, bands };
}

/** What --harmonize takes off a band. Warns if Sentinel-2's offset may reach the model, or be removed twice. */
function settleOffset(pick: SelectedBand<ImageFile>, wanted: WantedBand, { query, options, warn }: ImageryContext) {
  const isUndecided = query.sensor === "sentinel-2" && options.subtract === undefined;
  const { subtract, warning } = options.harmonize
    ? harmonize(pick, options.subtract)
    : {
        subtract: 0,
        warning: checkBoaOffset(pick, wanted, options.subtract) ?? (isUndecided && checkUnknownOffset(pick, wanted)),
      };
  // A stretch takes any offset away.
  if (warning && !options.stretch) warn(warning, "baseline");
  return subtract;
}

function formatLabel(pick: SelectedBand<ImageFile>, several: boolean): string {
  const { file, index } = pick;
  const name = getBandName(pick);
  if (name && file.driver === "cubes") return name;
  if (several && file.bands.length === 1) return baseName(file.href);
  return `band ${index + 1}${name ? ` (${name})` : ""}${several ? ` of ${baseName(file.href)}` : ""}`;
}
