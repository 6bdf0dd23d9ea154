import { polygonizeRegions, type RegionPieces } from "../vector/polygonize/polygonize.js";
import { stitchRegions } from "../vector/polygonize/stitch.js";
import { chooseActivation } from "./activation.js";
import { CLASS_COLUMNS, createClassFilter, getChannelClasses } from "./classes.js";
import type { Decoder } from "./decoder.js";
import { planDense } from "./dense.js";
import { createLabelMap, loadScores, type ScoreSettings } from "./label-map.js";
import { createRaster, forEachOwnRow, multiLabelRaster } from "./raster.js";
import { DEFAULT_THRESHOLD } from "./thresholds.js";

export interface MultiLabelSettings extends ScoreSettings {
  /** The channel of each of the plan's classes. */
  channels: number[];
}

/** Multi-label segmentation: each class is thresholded, polygonized and stitched on its own, so regions may overlap. */
export const decoder: Decoder<MultiLabelSettings, RegionPieces[]> = {
  plan(probe) {
    const { model, options } = probe;
    const { dense, validSize, outputSize } = planDense(probe);
    const all = getChannelClasses(model, dense.channels);
    const classes = all.filter(createClassFilter(options, model));
    const activation = chooseActivation(model.outputs[0], dense.channels, options);
    const threshold = options.threshold ?? DEFAULT_THRESHOLD;
    return {
      summary: `regions that may overlap (multi-label, activation ${activation}, threshold ${threshold})`,
      shapes: { outlines: "shared-in-class", zones: "clip", columns: CLASS_COLUMNS },
      raster: multiLabelRaster(classes),
      classes,
      validSize,
      outputSize,
      dense,
      settings: { dense, activation, threshold, channels: classes.map((entry) => all.indexOf(entry)) },
    };
  },

  decode({ settings, raster: format }, { window, requested, frame }, kernels) {
    const { channels } = settings;
    const labelMaps = channels.map((_, band) => createLabelMap(kernels, window, 2, band));
    const raster = requested.raster && format ? createRaster(format, window) : undefined;
    return {
      add(tile, outputs) {
        const { present, own } = tile;
        const scores = loadScores(kernels, settings, tile, outputs);
        for (const [band, labelMap] of labelMaps.entries()) {
          scores.cut(labelMap, channels[band], 1, 0);
          if (!present && !raster) continue;
          const labels = labelMap.labels();
          forEachOwnRow(tile, window, (from, to) => {
            for (let x = 0; x < own.width; x++) {
              if (present && !present[from + x]) labels[to + x] = 0;
              else if (raster) raster[(to + x) * channels.length + band] = labels[to + x];
            }
          });
        }
      },
      finish: () => ({
        raster,
        pieces: requested.shapes
          ? labelMaps.map((labelMap) => polygonizeRegions(labelMap.labels(), labelMap.scores(), window, frame))
          : undefined,
      }),
    };
  },

  stitch({ classes }, frame) {
    const stitchers = classes.map(({ value }) => stitchRegions(frame, [value]));
    return {
      // Eager, because every stitcher must have its piece before `settled` is called, however late shapes are read.
      add: (pieces, window) => chain(stitchers.map((stitcher, band) => stitcher.add(pieces[band], window))),
      settled: () => Math.min(...stitchers.map((stitcher) => stitcher.settled())),
      finish: () => stitchers.flatMap((stitcher) => stitcher.finish()),
    };
  },
};

function* chain<T>(lists: Iterable<T>[]): Generator<T> {
  for (const list of lists) yield* list;
}
