import { joinRegions } from "../vector/trace/join.js";
import { type RegionPieces, traceRegions } from "../vector/trace/trace.js";
import { activationOf } from "./activation.js";
import { blankRaster, eachOwnRow } from "./canvas.js";
import { chosen, classesOf } from "./classes.js";
import { planDense } from "./dense.js";
import type { Head, HeadPlan } from "./head.js";
import { createCanvas, loadScores, type Scoring } from "./paint.js";
import { DEFAULT_THRESHOLD, multiLabelRaster } from "./thresholds.js";

export interface Settings extends Scoring {
  /** The channel of each of the plan's classes. */
  channels: number[];
}

/** Multi-label segmentation: each class is thresholded, polygonized and stitched on its own, so regions may overlap. */
export const multiLabelHead: Head<Settings, RegionPieces[]> = {
  plan(evidence) {
    const { model, options } = evidence;
    const { dense, covers, gives } = planDense(evidence);
    const all = classesOf(model, dense.channels);
    const classes = all.filter(chosen(options, model));
    const activation = activationOf(model.outputs[0], dense.channels, options);
    const threshold = options.threshold ?? DEFAULT_THRESHOLD;
    return {
      summary: `regions that may overlap (multi-label, activation ${activation}, threshold ${threshold})`,
      shapes: "regions",
      raster: multiLabelRaster(classes),
      classes,
      covers,
      gives,
      dense,
      settings: { dense, activation, threshold, channels: classes.map((entry) => all.indexOf(entry)) },
    };
  },

  gather({ settings, raster: format }, { window, wants, frame }, kernels) {
    const { channels } = settings;
    const canvases = channels.map((_, band) => createCanvas(kernels, window, 2, band));
    const raster = wants.raster && format ? blankRaster(format, window) : undefined;
    return {
      add(tile, outputs) {
        const { present, own } = tile;
        const scores = loadScores(kernels, settings, tile, outputs);
        for (const [band, canvas] of canvases.entries()) {
          scores.cut(canvas, channels[band], 1, 0);
          if (!present && !raster) continue;
          const labels = canvas.labels();
          eachOwnRow(tile, window, (from, to) => {
            for (let x = 0; x < own.width; x++) {
              if (present && !present[from + x]) labels[to + x] = 0;
              else if (raster) raster[(to + x) * channels.length + band] = labels[to + x];
            }
          });
        }
      },
      finish: () => ({
        raster,
        pieces: wants.shapes
          ? canvases.map((canvas) => traceRegions(canvas.labels(), canvas.scores(), window, frame))
          : undefined,
      }),
    };
  },

  join({ classes }: HeadPlan<Settings>, frame) {
    const joiners = classes.map(({ value }) => joinRegions(frame, [value]));
    return {
      // Eager, because every stitcher must have its piece before `settled` is called, however late shapes are read.
      add: (pieces, window) => inTurn(joiners.map((joiner, band) => joiner.add(pieces[band], window))),
      settled: () => Math.min(...joiners.map((joiner) => joiner.settled())),
      finish: () => joiners.flatMap((joiner) => joiner.finish()),
    };
  },
};

function* inTurn<T>(lists: Iterable<T>[]): Generator<T> {
  for (const list of lists) yield* list;
}
