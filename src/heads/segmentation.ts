import type { Kernels } from "../engine/kernels.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Class } from "../model/model.js";
import { joinRegions } from "../vector/trace/join.js";
import { type RegionPieces, traceRegions } from "../vector/trace/trace.js";
import { type Activation, activationOf, holdsLabels } from "./activation.js";
import { blankRaster, eachOwnRow } from "./canvas.js";
import { classesOf, isBackground, keeps } from "./classes.js";
import { classRaster, describeSample, planDense } from "./dense.js";
import type { Dense, Evidence, Head, HeadPlan, Tile } from "./head.js";
import { type Canvas, createCanvas, loadScores } from "./paint.js";
import { DEFAULT_THRESHOLD, doubtThreshold, findForeground, isUnderSoftmax } from "./thresholds.js";

/** A pixel's label is 0 for nothing, and else counts from 1 through the plan's classes. */
export interface Settings {
  dense: Dense;
  /** Undefined when the output holds class values. */
  activation?: Activation;
  threshold: number;
  /** Of two channels, the one that is thresholded. Undefined for an argmax. */
  foreground?: number;
  /** The value and label of each channel, or of each class that the output can hold. */
  labels: [value: number, label: number][];
  /** The raster's value for each label. */
  painted: number[];
}

/** How many classes to assume for a model that outputs class values and names none. */
const UNNAMED = 255;

/** Semantic segmentation: an argmax for each pixel, whose connected components are polygonized along pixel edges. */
export const segmentationHead: Head<Settings, RegionPieces> = {
  plan(evidence) {
    const { model, options } = evidence;
    const { dense, covers, gives } = planDense(evidence);
    if (gives.width * gives.height === 1 && covers.width > 1) {
      throw new InferError(
        "model",
        `The model gives ${describeSample(evidence)}: one answer for each tile, where segmentation needs one for each pixel.`,
        {
          hint: 'Set the item\'s task to "classification".',
        },
      );
    }
    const [output] = model.outputs;
    const named = model.classes.length > 0;
    const direct = holdsLabels(output, dense.channels);
    const binary = !direct && dense.channels === 1;
    const all = direct
      ? classesOf(model, model.classes.length || UNNAMED)
      : binary && !named
        ? classesOf(model, 2).slice(1)
        : classesOf(model, dense.channels);
    const classes = all.filter(keeps(options, model)).filter(({ value }) => named || value !== 0 || options.classes);
    const raster = classRaster([...all, ...model.classes]);

    const activation = direct ? undefined : activationOf(output, dense.channels, options);
    const threshold = options.threshold ?? (binary ? DEFAULT_THRESHOLD : 0);
    const rest = restValue(model.classes, binary ? all[0] : undefined) ?? raster.nodata;
    const labelOf = (entry: Class) => classes.indexOf(entry) + 1 || (entry.nodata ? classes.length + 1 : 0);
    const labels = all.map((entry): [number, number] => [entry.value, labelOf(entry)]);
    const painted = [rest, ...classes.map(({ value }) => value), raster.nodata];
    const foreground = dense.channels === 2 ? chooseForeground(evidence, all, labels) : undefined;
    const cut = threshold || foreground !== undefined ? `, threshold ${threshold}` : "";
    return {
      summary: `regions (${activation ? `activation ${activation}${cut}` : "class values"})`,
      doubt: foreground === undefined ? doubtThreshold(evidence, dense.channels) : undefined,
      shapes: "regions",
      raster,
      classes,
      covers,
      gives,
      dense: activation ? dense : undefined,
      settings: { dense, activation, threshold, foreground, labels, painted },
    };
  },

  gather(plan, patch, kernels) {
    const { window, wants } = patch;
    const { dense, activation, painted } = plan.settings;
    const canvas = createCanvas(kernels, window, painted.length);
    const paint = activation
      ? scorePainter(plan.settings, activation, canvas, kernels)
      : labelPainter(plan.settings, canvas);
    const raster = wants.raster && plan.raster ? blankRaster(plan.raster, window) : undefined;
    const nodataLabel = painted.length - 1;
    const hasNodataClass = plan.settings.labels.some(([, label]) => label === nodataLabel);

    return {
      add(tile, outputs) {
        paint(tile, outputs);
        const { present, own } = tile;
        const mayHoldNaN = !activation && outputs[dense.name].data instanceof Float32Array;
        if (!present && !raster && !hasNodataClass && !mayHoldNaN) return;
        const labels = canvas.labels();
        eachOwnRow(tile, window, (from, to) => {
          for (let x = 0; x < own.width; x++) {
            const label = present && !present[from + x] ? nodataLabel : labels[to + x];
            if (raster) raster[to + x] = painted[label];
            if (label === nodataLabel) labels[to + x] = 0;
          }
        });
      },
      finish() {
        const scores = activation && canvas.scores();
        return {
          raster,
          pieces: wants.shapes ? traceRegions(canvas.labels(), scores, window, patch.frame) : undefined,
        };
      },
    };
  },

  join: ({ classes }: HeadPlan<Settings>, frame) =>
    joinRegions(
      frame,
      classes.map(({ value }) => value),
    ),
};

/** The channel to threshold, when the other of two is the background, as an unnamed class 0 is. */
function chooseForeground(evidence: Evidence, classes: Class[], labels: Settings["labels"]): number | undefined {
  const { threshold } = evidence.options;
  const foreground = evidence.model.classes.length > 0 ? findForeground(classes) : 1;
  if (threshold === undefined || foreground === undefined) return undefined;
  // From 0.5 up it keeps only pixels where the class wins the argmax, which is faster.
  const wins = threshold >= 0.5 && isUnderSoftmax(evidence, 2) && labels[1 - foreground][1] === 0;
  return wins ? undefined : foreground;
}

/** The class of pixels that are left out: the background, or a single channel's negative class. */
function restValue(classes: Class[], single: Class | undefined): number | undefined {
  const background = classes.find((entry) => isBackground(entry) && !entry.nodata);
  if (background || classes.length === 0) return background?.value ?? 0;
  if (!single) return undefined;
  return classes.find((entry) => entry !== single && !entry.nodata)?.value ?? (single.value === 0 ? 1 : 0);
}

function scorePainter(settings: Settings, activation: Activation, canvas: Canvas, kernels: Kernels) {
  const { foreground } = settings;
  const labels = Int32Array.from(settings.labels, ([, label]) => label);
  return (tile: Tile, outputs: Tensors) => {
    const scores = loadScores(kernels, { ...settings, activation }, tile, outputs);
    if (foreground === undefined) scores.argmax(canvas, labels);
    else scores.cut(canvas, foreground, labels[foreground], labels[1 - foreground]);
  };
}

function labelPainter({ dense, labels, painted }: Settings, canvas: Canvas) {
  // Items often name only the classes that matter, and leave 0 to mean nothing.
  const labelOf = new Map([[0, 0], [Number.NaN, painted.length - 1], ...labels]);
  return (tile: Tile, outputs: Tensors) => {
    const { data } = outputs[dense.name];
    const target = canvas.labels();
    let value = 0;
    let label = labelOf.get(0);
    eachOwnRow(tile, canvas.window, (from, to) => {
      for (let x = 0; x < tile.own.width; x++) {
        if (data[from + x] !== value) {
          value = data[from + x];
          label = labelOf.get(value);
        }
        if (label === undefined) {
          throw new InferError("item", `The model gave the class value ${value}, which the item does not name.`, {
            hint: "Add it to classification:classes.",
          });
        }
        target[to + x] = label;
      }
    });
  };
}
