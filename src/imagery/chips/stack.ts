/** Band stacking: files with one footprint are one chip if they are named for different bands, else one each. */
import { groupBy } from "../../base/lists.js";
import { findBandInName, splitWords } from "../bands/names.js";
import type { BandQuery, FileBand } from "../bands/query.js";
import { BandMismatch, listBandKeys, selectBands } from "../bands/select.js";
import { groupByFootprint, pixelArea } from "../footprints.js";
import { countWithoutAlpha } from "../raster.js";
import { type Chip, createChip } from "./chip.js";
import type { ImageFile, ImageryContext, SkippedFile } from "./image-file.js";
import { getFolder, nameFile, nameStack } from "./names.js";

/** In pixels of the coarser band. */
const BAND_SLACK = 1;
/** As in Sentinel-2's R20m/..._B04_20m. */
const RESOLUTION_MARK = /^r?\d+m$/;
const COLOUR_PRODUCTS = ["tci", "rgb"];

interface KeyedFile {
  file: ImageFile;
  keys: string[];
}

/** Each chip is keyed by its first file. A folder's files that lack the bands map to a `SkippedFile`. */
export function stackFiles(files: ImageFile[], context: ImageryContext): Map<ImageFile, Chip | SkippedFile> {
  const [first] = files;
  if (files.length > 1 && countWithoutAlpha(first.bands) > 1 && files.every((file) => hasSameBands(file, first))) {
    // The usual folder of chips: none can add a band to another, and one choice of bands serves all.
    const { bands, mask, warning } = selectBands([first], context.query);
    const selectIn = (file: ImageFile) => ({
      bands: bands.map(({ index }) => ({ file, index })),
      mask: mask && { ...mask, file },
      warning,
    });
    return new Map(files.map((file) => [file, createChip(nameFile(file), file.href, selectIn(file), context)]));
  }
  const outcomes = new Map<ImageFile, Chip | SkippedFile>();
  const skip = (file: ImageFile, error?: BandMismatch) =>
    outcomes.set(file, { href: file.href, reason: "bands", error });
  for (const group of groupByFootprint(files, BAND_SLACK)) {
    const { stacks, strays } = splitStacks(group, context.query);
    for (const file of strays) if (file.listed) skip(file);
    for (const stack of stacks) {
      try {
        outcomes.set(stack[0], toChip(stack, context));
      } catch (error) {
        if (!(error instanceof BandMismatch && stack.every(({ listed }) => listed))) throw error;
        for (const file of stack) skip(file, error);
      }
    }
  }
  return outcomes;
}

function hasSameBands(file: ImageFile, { bands, sensor }: ImageFile): boolean {
  const isSame = ({ name, colour }: FileBand, i: number) => name === bands[i].name && colour === bands[i].colour;
  return file.sensor === sensor && file.bands.length === bands.length && file.bands.every(isSame);
}

function toChip(stack: ImageFile[], context: ImageryContext): Chip {
  const { query } = context;
  const isUsersOrder = stack.every(({ listed }) => !listed);
  // Band numbers count through the files as they come. A name takes the finest file that has it.
  const canChoose = !query.numbers && stack.length > 1 && repeatsBand(addKeys(stack, query));
  const files = canChoose ? stack.toSorted((a, b) => pixelArea(a.grid) - pixelArea(b.grid)) : stack;
  const name = stack.length === 1 ? nameFile(stack[0]) : nameStack(stack);
  return createChip(name, stack[0].href, selectBands(files, query, isUsersOrder, stack), context);
}

const addKeys = (files: ImageFile[], query: BandQuery) =>
  files.map((file) => ({ file, keys: listBandKeys(file, query) }));

function repeatsBand(files: KeyedFile[], same: (file: ImageFile) => unknown = () => ""): boolean {
  const keys = files.flatMap(({ file, keys }) => [...new Set(keys)].map((key) => `${key} ${same(file)}`));
  return new Set(keys).size < keys.length;
}

/** `strays` lie among band files, and are named for no band. */
function splitStacks(group: ImageFile[], query: BandQuery): { stacks: ImageFile[][]; strays: ImageFile[] } {
  const strays: ImageFile[] = [];
  if (group.length === 1) return { stacks: [group], strays };
  const files = addKeys(group, query);
  const named = files.filter(({ keys }) => keys.length > 0);
  const products = repeatsBand(named) ? groupBy(named, ({ file }) => getProductKey(file, query)) : [named];
  const stacks = products
    .flatMap((product) => (repeatsBand(product, ({ grid }) => grid.width) ? product.map((one) => [one]) : [product]))
    .filter(({ length }) => length > 0)
    .map((stack) => stack.map(({ file }) => file));

  const hasBandFiles = stacks.some(({ length }) => length > 1);
  for (const { file, keys } of files) {
    if (keys.length > 0) continue;
    if (!hasBandFiles || countWithoutAlpha(file.bands) > 1) stacks.push([file]);
    else strays.push(file);
  }
  return { stacks, strays };
}

/** What the band files of one date have in common: their path, less the band and the resolution. */
function getProductKey({ href, stem, bands, sensor }: ImageFile, query: BandQuery): string {
  const inName = findBandInName({ stem, sensor }, query.sought);
  const isBandFile = inName && (countWithoutAlpha(bands) === 1 || COLOUR_PRODUCTS.includes(inName.name));
  const words = isBandFile ? inName.rest : splitWords(stem);
  return [...splitWords(getFolder(href)), "/", ...words].filter((word) => !RESOLUTION_MARK.test(word)).join(" ");
}
