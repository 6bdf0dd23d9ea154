// Agreement on vectors and values. The plain cosine is blind to two faults: a large common offset, such as that of
// temperatures in kelvin, brings it near 1 whatever is lost, and a wrong gain does not move it. So each band is centred
// on the original's mean, and a·b is divided by the mean of |a|² and |b|², which is |a||b| unless their lengths differ.
import type { RasterFormat } from "../../decoders/decoder.js";
import { type AgreementMetric, poolTallies } from "../agreement.js";
import type { TileResult } from "../tile-results.js";

/** Up to this many bands are each a quantity with a scale of its own. More are the dimensions of one vector. */
const SEPARATE_BANDS = 16;
/** Values that differ by less than this share of themselves differ by rounding. */
const ROUNDING = 1e-6;

/** Each band's mean, over its finite values. */
function measureMeans(results: TileResult[], bands: number): Float64Array {
  const [sums, counts] = [new Float64Array(bands), new Float64Array(bands)];
  for (const { raster } of results) {
    raster?.forEach((value, at) => {
      if (!Number.isFinite(value)) return;
      sums[at % bands] += value;
      counts[at % bands]++;
    });
  }
  return sums.map((sum, band) => sum / counts[band]);
}

export function createValueMetric({ bands }: RasterFormat): AgreementMetric {
  return {
    name: "cosine",
    shapes: false,
    finds: { noun: "tile", least: 2, ample: 24 },
    createCounter(usual) {
      const means = measureMeans(usual, bands.length);
      const varies = (value: number, at: number) =>
        Math.abs(value - means[at % bands.length]) > ROUNDING * Math.abs(value);
      return ({ raster }) => Number(raster?.some(varies) ?? false);
    },
    compare(found, expected) {
      const means = measureMeans(expected, bands.length);
      const tallies = bands.map((name) => ({ name: `the band ${name}`, shared: 0, total: 0, slack: 0 }));
      let lost = false;
      for (const [i, { raster }] of expected.entries()) {
        const ours = found[i].raster;
        raster?.forEach((value, at) => {
          if (!Number.isFinite(value)) return;
          const band = at % bands.length;
          const [a, b] = [(ours?.[at] ?? Number.NaN) - means[band], value - means[band]];
          lost ||= !Number.isFinite(a);
          tallies[band].shared += 2 * a * b;
          tallies[band].total += a * a + b * b;
        });
      }
      if (lost) return { overall: 0, parts: [] };
      return { overall: poolTallies(tallies), parts: bands.length <= SEPARATE_BANDS ? tallies : [] };
    },
  };
}
