import { clamp } from "../../base/numbers.js";
import type { Affine, Size } from "../../geo/grid.js";
import type { Rgb } from "../colours.js";
import type { RasterPiece } from "../results.js";
import type { LegendKey } from "./legend.js";
import { forEachPixel } from "./view.js";

/** Five stops of viridis. */
export const RAMP: Rgb[] = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
const PRIMARIES: { name: RegExp; colour: Rgb }[] = [
  { name: /^(red|r|b0?4)$/i, colour: [255, 70, 70] },
  { name: /^(green|g|b0?3)$/i, colour: [70, 220, 70] },
  { name: /^(blue|b|b0?2)$/i, colour: [70, 120, 255] },
];
/** The share of values that is cut off at each end, so that a few outliers do not flatten the rest. */
const CLIPPED = 0.02;
const MAX_SAMPLES = 100_000;

/** The first band alone, or red, green and blue if they are named, or else the first three. */
export function chooseBands(names: string[]): number[] {
  if (names.length < 3) return [0];
  const named = PRIMARIES.map(({ name }) => names.findIndex((band) => name.test(band)));
  return named.includes(-1) ? [0, 1, 2] : named;
}

export function measureRange(plane: Float32Array): [low: number, high: number] {
  const known = plane.filter(Number.isFinite);
  const step = Math.ceil(known.length / MAX_SAMPLES);
  const sample = known.filter((_, index) => index % step === 0).sort();
  if (sample.length === 0) return [0, 0];
  const cut = Math.floor(CLIPPED * sample.length);
  const [low, high] = [sample[cut], sample[sample.length - 1 - cut]];
  return low < high ? [low, high] : [sample[0], sample[sample.length - 1]];
}

function rampChannel(share: number, channel: number): number {
  const at = clamp(share, 0, 1) * (RAMP.length - 1);
  const below = Math.min(Math.floor(at), RAMP.length - 2);
  return RAMP[below][channel] + (RAMP[below + 1][channel] - RAMP[below][channel]) * (at - below);
}

/** Colours single values, over the range of these. */
export function createRamp(name: string, values: Float32Array) {
  const [low, high] = measureRange(values);
  return {
    ramp: { name, range: [low, high], colours: RAMP } satisfies LegendKey["ramp"],
    colour: (value: number) =>
      [0, 1, 2].map((channel) =>
        Math.round(rampChannel(high > low ? (value - low) / (high - low) : 0.5, channel)),
      ) as Rgb,
  };
}

/** Keeps a raster's values at the picture's size, to colour them once their range is known. */
export function sampleValues(view: Size, names: string[]) {
  const bands = chooseBands(names);
  const planes = bands.map(() => new Float32Array(view.width * view.height).fill(Number.NaN));
  return {
    add({ window, data }: RasterPiece, transform: Affine): void {
      for (const [index, plane] of planes.entries()) {
        forEachPixel(view, transform, window, (to, from) => {
          if (Number.isNaN(plane[to])) plane[to] = data[from * names.length + bands[index]];
        });
      }
    },

    /** RGBA, transparent at nodata. `ranges` are those of the bands that are shown. */
    paint(opacity: number, ranges = planes.map(measureRange)): { pixels: Uint8ClampedArray; key: LegendKey } {
      const pixels = new Uint8ClampedArray(4 * view.width * view.height);
      const ramped = planes.length === 1;
      for (let channel = 0; channel < 3; channel++) {
        const plane = planes[ramped ? 0 : channel];
        const [low, high] = ranges[ramped ? 0 : channel];
        for (let i = 0; i < plane.length; i++) {
          if (Number.isNaN(plane[i])) continue;
          const share = high > low ? (plane[i] - low) / (high - low) : 0.5;
          pixels[4 * i + channel] = ramped ? rampChannel(share, channel) : 255 * share;
          pixels[4 * i + 3] = 255 * opacity;
        }
      }
      if (ramped) return { pixels, key: { entries: [], ramp: { name: names[0], range: ranges[0], colours: RAMP } } };
      const entries = bands.map((band, channel) => ({ name: names[band], colour: PRIMARIES[channel].colour }));
      return { pixels, key: { entries } };
    },
  };
}
