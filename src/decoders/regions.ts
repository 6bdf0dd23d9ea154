// From a range's label maps to polygons: one for each region, or for each piece of it that has a seed.
import type { Kernels } from "../engine/kernels.js";
import type { Tensors } from "../engine/tensor.js";
import { polygonizeRegions, type RegionPieces } from "../vector/polygonize/polygonize.js";
import { stitchRegions } from "../vector/polygonize/stitch.js";
import type { PixelFrame } from "../vector/shape.js";
import type { SplitPieces } from "../vector/split/split.js";
import { stitchPieces } from "../vector/split/stitch.js";
import { splitWindow } from "../vector/split/window.js";
import type { Activation } from "./activation.js";
import type { DenseLayout, RangeContext, Stitcher, Tile } from "./decoder.js";
import type { LabelMap } from "./label-map.js";
import { forEachOwnRow } from "./raster.js";
import type { SeedSettings } from "./seeds.js";
import { readChannel } from "./strips.js";

/** The second if the plan has seeds. */
export type MaskPieces = RegionPieces | SplitPieces;

interface RegionSettings {
  dense: DenseLayout;
  /** Undefined when there are no scores. */
  activation?: Activation;
  seeds?: SeedSettings;
}

export function createPolygonizer({ dense, activation, seeds }: RegionSettings, range: RangeContext, kernels: Kernels) {
  const { window, frame, requested } = range;
  const channel = requested.shapes ? seeds?.channel : undefined;
  const relief = channel === undefined ? undefined : createRelief(dense, channel, range, kernels);
  return {
    add: (tile: Tile, outputs: Tensors): void => relief?.add(tile, outputs),
    polygonize(labelMap: LabelMap): MaskPieces {
      if (!seeds) return polygonizeRegions(labelMap.labels(), activation && labelMap.scores(), window, frame);
      const planes = relief ? [labelMap.scores(), relief.read(labelMap)] : [labelMap.scores()];
      return splitWindow(labelMap.labels(), planes, seeds.threshold, window, frame);
    },
  };
}

/** Label n is `classValues[n - 1]`. */
export function stitchMask({ seeds }: RegionSettings, frame: PixelFrame, classValues: number[]): Stitcher<MaskPieces> {
  return seeds ? stitchPieces(frame, classValues) : stitchRegions(frame, classValues);
}

/** The seed channel over a range, in the kernels' memory. */
function createRelief(dense: DenseLayout, channel: number, { window, warn }: RangeContext, kernels: Kernels) {
  const pixels = window.width * window.height;
  const [reliefAt, rangeAt] = [kernels.reserve("seed channel", 4 * pixels), kernels.reserve("seed range", 8)];
  const view = () => kernels.view(Float32Array, reliefAt, pixels);
  return {
    add(tile: Tile, outputs: Tensors): void {
      const [plane, relief] = [readChannel(kernels, dense, outputs, channel), view()];
      forEachOwnRow(tile, window, (from, to) => relief.set(plane.subarray(from, from + tile.own.width), to));
    },
    /** NaN in the mask becomes the lowest value of all. */
    read(labelMap: LabelMap): Float32Array {
      const [relief, labels] = [view(), labelMap.labels()];
      if (!kernels.call.widenRange(reliefAt, pixels, rangeAt)) return relief;
      let found = false;
      for (let at = 0; at < pixels; at++) {
        if (labels[at] === 0 || !Number.isNaN(relief[at])) continue;
        relief[at] = -Infinity;
        found = true;
      }
      if (found)
        warn(
          `The seed channel has NaN (not a number) in some objects, which may be left unsplit. Check --seed-channel.`,
        );
      return relief;
    },
  };
}
