// Two class rasters on one grid, window by window: which classes meet, how often, and in which regions.
import { free } from "../../base/memory.js";
import { InferError } from "../../errors.js";
import { intersect, listCells, type Window, whole } from "../../geo/grid.js";
import type { ClassRaster } from "../../imagery/class-raster.js";
import { PRESENT } from "../../imagery/raster.js";
import type { GridAoi } from "../aoi/grid-aoi.js";
import { polygonizeRegions } from "../polygonize/polygonize.js";
import { expandSpans } from "../polygonize/spans.js";
import { stitchRegions } from "../polygonize/stitch.js";
import type { Shape } from "../shape.js";

/** The class of a pixel in each raster. */
export interface ClassPair {
  values: [first: number, second: number];
  /** Those whose centres are in the area. */
  pixels: number;
}

/** Awaited after each window, and told how many there are in one pass over the rasters. */
type OnWindow = (total: number) => Promise<void>;

/** A window has at least this many pixels each way, or as many in all, and is whole chunks of the file with the larger. */
const WINDOW_SIDE = 1024;
/** The largest legends have some hundreds. A raster with more values than this holds a measure, such as heights. */
const MAX_CLASSES = 1000;
/** What the polygonizer has labels for. */
const MAX_PAIRS = 0xffff;
/** Wide integers are read as float32, which tells no larger ones apart. */
const MAX_VALUE = 2 ** 24 - 1;

export function crossRasters(rasters: ClassRaster[], aoi: GridAoi | undefined, onWindow: OnWindow) {
  const { grid } = rasters[0];
  const windows = listWindows(rasters, aoi);
  const pairs: ClassPair[] = [];
  const numbers = new Map<number, Map<number, number>>();
  const classes = new Set<number>();

  function addPair(values: ClassPair["values"]): number {
    for (const [at, value] of values.entries()) checkClass(rasters[at], value, classes.add(value).size, pairs.length);
    const number = pairs.push({ values, pixels: 0 });
    numbers.set(values[0], (numbers.get(values[0]) ?? new Map()).set(values[1], number));
    return number;
  }

  /** Each pixel's pair, numbered from 1, and 0 where either raster has nodata. */
  async function* labelWindows(): AsyncGenerator<[Window, Uint16Array]> {
    for (const window of windows) {
      const [first, second] = await Promise.all(rasters.map((raster) => raster.read(window)));
      const labels = new Uint16Array(window.width * window.height);
      if (first && second) {
        const [a, b, maskA, maskB] = [first.data, second.data, first.mask, second.mask];
        let [valueA, valueB, label] = [Number.NaN, Number.NaN, 0];
        for (let at = 0; at < labels.length; at++) {
          if ((maskA && maskA[at] !== PRESENT) || (maskB && maskB[at] !== PRESENT)) continue;
          if (a[at] !== valueA || b[at] !== valueB) {
            valueA = a[at];
            valueB = b[at];
            label = numbers.get(valueA)?.get(valueB) ?? addPair([valueA, valueB]);
          }
          labels[at] = label;
        }
      }
      yield [window, labels];
      for (const array of [labels, first?.data, second?.data]) if (array) free(array);
      await onWindow(windows.length);
    }
  }

  return {
    /** The first pass. It gives every pair that the second will meet, in order of their values. */
    async tabulate(): Promise<ClassPair[]> {
      const counts = new Float64Array(MAX_PAIRS + 1);
      for await (const [window, labels] of labelWindows()) countLabels(labels, aoi?.mask(window), counts);
      for (const [at, pair] of pairs.entries()) pair.pixels = counts[at + 1];
      return pairs.toSorted((a, b) => a.values[0] - b.values[0] || a.values[1] - b.values[1]);
    },

    /** The second pass: each 4-connected region of one pair of different classes, with that pair's properties. */
    async *polygonize(describe: (pair: ClassPair) => Shape["properties"]): AsyncGenerator<Iterable<Shape>> {
      const kept = Uint16Array.from([0, ...pairs.map(({ values: [a, b] }, at) => (a === b ? 0 : at + 1))]);
      const described = pairs.map(describe);
      const stitcher = stitchRegions(grid, [...pairs.keys()]);
      function* describeAll(regions: Iterable<Shape>): Generator<Shape> {
        for (const { kind, parts, classValue = 0 } of regions) yield { kind, parts, properties: described[classValue] };
      }
      for await (const [window, labels] of labelWindows()) {
        relabel(labels, kept);
        yield describeAll(expandSpans(stitcher.add(polygonizeRegions(labels, undefined, window, grid), window)));
      }
      yield describeAll(stitcher.finish());
    },
  };
}

/** Row by row, as the stitcher needs them. */
function listWindows(rasters: ClassRaster[], aoi: GridAoi | undefined): Window[] {
  const { grid } = rasters[0];
  const fit = (side: "width" | "height", least: number) => {
    const chunk = Math.max(...rasters.map((raster) => raster.chunk[side]));
    return Math.min(chunk * Math.ceil(least / chunk), grid[side]);
  };
  const width = fit("width", WINDOW_SIDE);
  const height = fit("height", WINDOW_SIDE ** 2 / width);
  return listCells(aoi?.window ?? whole(grid), { width, height })
    .flatMap(([column, row]) => intersect({ x: column * width, y: row * height, width, height }, whole(grid)) ?? [])
    .filter((window) => aoi?.touches(window) ?? true);
}

function checkClass({ name }: ClassRaster, value: number, classes: number, pairs: number): void {
  if (Math.abs(value) > MAX_VALUE) {
    throw new InferError("imagery", `${name} has a value of about ${value}, and classes go up to ${MAX_VALUE}.`, {
      hint: "If that marks nodata, give it exactly with --nodata. Otherwise number the classes from 0.",
    });
  }
  if (classes <= MAX_CLASSES && pairs < MAX_PAIRS) return;
  const found = classes > MAX_CLASSES ? `${MAX_CLASSES} different values` : `${MAX_PAIRS} pairs of values`;
  throw new InferError("imagery", `The two rasters have more than ${found}, which are too many to be classes.`, {
    hint: "Group their values into classes first, as with gdal_calc.",
  });
}

function countLabels(labels: Uint16Array, inside: Uint8Array | undefined, counts: Float64Array): void {
  for (let at = 0; at < labels.length; at++) if (!inside || inside[at]) counts[labels[at]]++;
}

function relabel(labels: Uint16Array, table: Uint16Array): void {
  for (let at = 0; at < labels.length; at++) labels[at] = table[labels[at]];
}
