import { chain } from "../base/lists.js";
import { chooseActivation } from "./activation.js";
import { CLASS_COLUMNS, createClassFilter, getChannelClasses } from "./classes.js";
import type { Decoder } from "./decoder.js";
import { planDense } from "./dense.js";
import { createLabelMap, loadScores, type ScoreSettings } from "./label-map.js";
import { planProbabilities } from "./probabilities.js";
import { createRaster, forEachOwnRow, multiLabelRaster } from "./raster.js";
import { createPolygonizer, type MaskPieces, stitchMask } from "./regions.js";
import { type SeedSettings, withSeeds } from "./seeds.js";
import { DEFAULT_THRESHOLD } from "./thresholds.js";

export interface MultiLabelSettings extends ScoreSettings {
  /** The channel of each of the plan's classes. */
  channels: number[];
  seeds?: SeedSettings;
}

/** Multi-label segmentation: each class is thresholded, polygonized and stitched on its own, so regions may overlap. */
export const decoder: Decoder<MultiLabelSettings, MaskPieces[]> = {
  plan(probe) {
    const { model, options } = probe;
    const { dense, validSize, outputSize } = planDense(probe);
    const all = getChannelClasses(model, dense.channels);
    const classes = all.filter(createClassFilter(options, model));
    const activation = chooseActivation(model.outputs[0], dense.channels, options);
    const threshold = options.threshold ?? DEFAULT_THRESHOLD;
    return withSeeds<MultiLabelSettings>(probe, threshold, {
      summary: `regions that may overlap (multi-label, activation ${activation}, threshold ${threshold})`,
      shapes: { outlines: "shared-in-class", zones: "clip", columns: CLASS_COLUMNS },
      raster: multiLabelRaster(classes),
      probabilities: planProbabilities(probe, { dense, activation }),
      classes,
      validSize,
      outputSize,
      dense,
      settings: { dense, activation, threshold, channels: classes.map((entry) => all.indexOf(entry)) },
    });
  },

  resizes: true,

  decode({ settings, raster: format }, range, kernels) {
    const { window, requested } = range;
    const { channels } = settings;
    const labelMaps = channels.map((_, band) => createLabelMap(kernels, window, 2, band));
    const polygonizer = createPolygonizer(settings, range, kernels);
    const raster = requested.raster && format ? createRaster(format, window) : undefined;
    return {
      add(tile, outputs) {
        const { present, own } = tile;
        polygonizer.add(tile, outputs);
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
        pieces: requested.shapes ? labelMaps.map(polygonizer.polygonize) : undefined,
      }),
    };
  },

  stitch({ classes, settings }, frame) {
    const stitchers = classes.map(({ value }) => stitchMask(settings, frame, [value]));
    return {
      // Eager, because every stitcher must have its piece before `settled` is called, however late shapes are read.
      add: (pieces, window) => chain(stitchers.map((stitcher, band) => stitcher.add(pieces[band], window))),
      settled: () => Math.min(...stitchers.map((stitcher) => stitcher.settled())),
      finish: () => stitchers.flatMap((stitcher) => stitcher.finish()),
    };
  },
};
