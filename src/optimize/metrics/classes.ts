// Agreement on rasters of classes: a mask's pixels, or a classifier's one pixel for each tile.
import { groupBy, minBy } from "../../base/lists.js";
import { sumAll } from "../../base/numbers.js";
import type { RasterFormat } from "../../decoders/decoder.js";
import type { Class } from "../../model/model.js";
import { type AgreementMetric, type AgreementTally, poolTallies } from "../agreement.js";
import type { TileResult } from "../tile-results.js";
import { tallyObjects } from "./objects.js";

/** A class may lose this share of all the pixels, or this many if that is more: a few specks, or a thin edge. */
const PIXEL_SLACK = { share: 1e-4, least: 16 };
const TILE_SLACK = 2;

/** Each class's intersection and union. `classes` are those that a run keeps, and so no background of a mask. */
function tallyPixels(format: RasterFormat, classes: Class[], found: TileResult[], expected: TileResult[]) {
  const tallies = classes.map(({ name }) => ({ name: `the class ${name}`, shared: 0, total: 0 }));
  const byValue = new Map(classes.map(({ value }, i) => [value, tallies[i]]));
  const findTally = (value: number | undefined, at: number) =>
    format.multiLabel ? value === 1 && tallies[at % tallies.length] : byValue.get(value ?? Number.NaN);

  for (const [i, { raster: theirs }] of expected.entries()) {
    const ours = found[i].raster;
    for (let at = 0; at < (theirs ?? ours ?? []).length; at++) {
      const [a, b] = [findTally(ours?.[at], at), findTally(theirs?.[at], at)];
      if (a) a.total++;
      if (b) b[a === b ? "shared" : "total"]++;
    }
  }
  return tallies;
}

interface MaskTraits {
  /** Whether touching objects are split, which the mask does not show. */
  splits: boolean;
  /** Whether some classes are left out. With no background, their pixels are nodata. */
  filtered: boolean;
}

export function createMaskMetric(format: RasterFormat, classes: Class[], traits: MaskTraits): AgreementMetric {
  const bands = format.bands.length;

  /** The pixels that are not of their band's commonest value: one class everywhere proves as little as none. */
  function countFinds({ raster }: TileResult): number {
    const histograms = format.bands.map(() => new Map<number, number>());
    raster?.forEach((value, at) => {
      const histogram = histograms[at % bands];
      if (value !== format.nodata || traits.filtered) histogram.set(value, (histogram.get(value) ?? 0) + 1);
    });
    const counts = histograms.map((histogram) => [...histogram.values()]);
    return sumAll(counts.map((each) => sumAll(each) - Math.max(0, ...each)));
  }

  return {
    name: "area IoU",
    shapes: traits.splits,
    finds: { noun: "pixel", least: 500, ample: 50_000 },
    createCounter: () => countFinds,
    compare(found, expected) {
      const pixels = sumAll(expected.map(({ raster }) => (raster?.length ?? 0) / bands));
      const slack = Math.max(PIXEL_SLACK.least, PIXEL_SLACK.share * pixels);
      const areas = tallyPixels(format, classes, found, expected).map((tally) => ({ ...tally, slack }));
      const pieces = traits.splits ? tallyObjects(found, expected, (name) => `the split objects of ${name}`) : [];
      return { overall: poolTallies(areas), parts: [...areas, ...pieces] };
    },
  };
}

export function createClassMetric(format: RasterFormat, classes: Class[]): AgreementMetric {
  const getAnswer = ({ raster }: TileResult) => raster?.join();
  return {
    name: "equal classes",
    shapes: false,
    finds: { noun: "tile", least: 4, ample: 24 },
    createCounter(usual) {
      const [commonest] = minBy(groupBy(usual, getAnswer), ({ length }) => -length);
      return (result) => Number(getAnswer(result) !== getAnswer(commonest));
    },
    compare(found, expected) {
      const equal = expected.filter((result, i) => getAnswer(result) === getAnswer(found[i]));
      const parts: AgreementTally[] = tallyPixels(format, classes, found, expected).map((tally) => {
        return { ...tally, slack: TILE_SLACK };
      });
      return { overall: equal.length / expected.length, parts };
    },
  };
}
