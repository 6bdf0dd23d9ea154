import { PICKS } from "../engine/graph-ends.js";
import type { Kernels } from "../engine/kernels.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Class } from "../model/model.js";
import { type Activation, chooseActivation, holdsLabels } from "./activation.js";
import { chooseChannel } from "./channel.js";
import { CLASS_COLUMNS, createForegroundFilter, getChannelClasses, isBackground } from "./classes.js";
import type { Decoder, DenseLayout, ModelProbe, Tile } from "./decoder.js";
import { planDense, unsuitable } from "./dense.js";
import { createLabelMap, type LabelMap, labelPicks, loadScores } from "./label-map.js";
import { planProbabilities } from "./probabilities.js";
import { classRaster, createRaster, forEachOwnRow } from "./raster.js";
import { createPolygonizer, type MaskPieces, stitchMask } from "./regions.js";
import { refuseSeeds, type SeedSettings, withSeeds } from "./seeds.js";
import { checkThreshold, DEFAULT_THRESHOLD, findForeground, isUnderSoftmax } from "./thresholds.js";

/** A pixel's label is 0 for nothing, and else counts from 1 through the plan's classes. */
export interface SegmentationSettings {
  dense: DenseLayout;
  /** Undefined when the output holds class values. */
  activation?: Activation;
  threshold: number;
  /** Of two channels, the one that is thresholded. Undefined for an argmax. */
  foreground?: number;
  /** The one channel that is thresholded, from 0, when the others are no classes. */
  channel?: number;
  /** The value and label of each channel, or of each class that the output can hold. */
  labels: [value: number, label: number][];
  /** The raster's value for each label. */
  painted: number[];
  seeds?: SeedSettings;
}

/** How many classes to assume for a model that outputs class values and names none. */
const UNNAMED = 255;

/** Semantic segmentation: an argmax for each pixel, whose connected components are polygonized along pixel edges. */
export const decoder: Decoder<SegmentationSettings, MaskPieces> = {
  plan(probe) {
    const { model, options } = probe;
    const { dense, validSize, outputSize } = planDense(probe);
    if (outputSize.width * outputSize.height === 1 && validSize.width > 1) {
      const reason = ": one answer for each tile, where segmentation needs one for each pixel";
      throw unsuitable(probe, reason, `Set the item's task to "classification".`);
    }
    const [output] = model.outputs;
    const named = model.classes.length > 0;
    const chosen = chooseChannel(probe, dense);
    const scored = chosen ? 1 : dense.channels;
    const direct = holdsLabels(output, dense.channels);
    if (direct) refuseSeeds(probe, "class values");
    const binary = !direct && scored === 1;
    const own = direct
      ? getChannelClasses(model, model.classes.length || UNNAMED)
      : binary && !named
        ? getChannelClasses(model, 2).slice(1)
        : getChannelClasses(model, scored);
    const isKept = createForegroundFilter(options, model);
    // What a chosen channel leaves is the background, which --classes may ask for.
    const left = chosen && model.classes.find((entry) => isBackground(entry) && !entry.nodata && entry !== own[0]);
    const all = left && isKept(left) ? [...own, left] : own;
    const classes = all.filter((entry) => isKept(entry) && (named || entry.value !== 0 || options.classes));
    const raster = classRaster([...all, ...model.classes]);

    const activation = direct ? undefined : (chosen?.activation ?? chooseActivation(output, scored, options));
    const threshold = options.threshold ?? (binary ? DEFAULT_THRESHOLD : 0);
    const rest = findFillValue(model.classes, binary ? all[0] : undefined) ?? raster.nodata;
    const toLabel = (entry: Class) => classes.indexOf(entry) + 1 || (entry.nodata ? classes.length + 1 : 0);
    const labels = all.map((entry): [number, number] => [entry.value, toLabel(entry)]);
    const painted = [rest, ...classes.map(({ value }) => value), raster.nodata];
    const foreground = scored === 2 ? chooseForeground(probe, all, labels) : undefined;
    const cut = threshold || foreground !== undefined ? `, threshold ${threshold}` : "";
    const source = chosen ? `channel ${chosen.index + 1} of ${dense.channels}, ` : "";
    const competing = foreground === undefined && !binary && isUnderSoftmax(probe, scored);
    return withSeeds<SegmentationSettings>(probe, competing ? Math.max(threshold, 1 / scored) : threshold, {
      summary: `regions (${source}${activation ? `activation ${activation}${cut}` : "class values"})`,
      warning: chosen?.warning ?? (foreground === undefined ? checkThreshold(probe, scored) : undefined),
      shapes: { outlines: "shared", zones: "clip", columns: CLASS_COLUMNS },
      raster,
      probabilities: planProbabilities(probe, { dense, activation, channel: chosen?.index }),
      classes,
      validSize,
      outputSize,
      dense: activation ? dense : undefined,
      channel: chosen?.alone,
      settings: { dense, activation, threshold, foreground, channel: chosen?.index, labels, painted },
    });
  },

  resizes: true,

  findPickedScore({ settings: { activation, foreground, channel, seeds } }) {
    if ((foreground ?? channel ?? seeds?.channel) !== undefined) return undefined;
    return activation === "softmax" ? "softmax" : "value";
  },

  decode(plan, range, kernels) {
    const { window, requested } = range;
    const { dense, activation, painted } = plan.settings;
    const labelMap = createLabelMap(kernels, window, painted.length);
    const labelTile = createLabeller(plan.settings, labelMap, kernels);
    const polygonizer = createPolygonizer(plan.settings, range, kernels);
    const raster = requested.raster && plan.raster ? createRaster(plan.raster, window) : undefined;
    const nodataLabel = painted.length - 1;
    const hasNodataClass = plan.settings.labels.some(([, label]) => label === nodataLabel);

    return {
      add(tile, outputs) {
        labelTile(tile, outputs);
        polygonizer.add(tile, outputs);
        const { present, own } = tile;
        const mayHoldNaN = !activation && outputs[dense.name].data instanceof Float32Array;
        if (!present && !raster && !hasNodataClass && !mayHoldNaN) return;
        const labels = labelMap.labels();
        forEachOwnRow(tile, window, (from, to) => {
          for (let x = 0; x < own.width; x++) {
            const label = present && !present[from + x] ? nodataLabel : labels[to + x];
            if (raster) raster[to + x] = painted[label];
            if (label === nodataLabel) labels[to + x] = 0;
          }
        });
      },
      finish: () => ({ raster, pieces: requested.shapes ? polygonizer.polygonize(labelMap) : undefined }),
    };
  },

  stitch({ classes, settings }, frame) {
    const values = classes.map(({ value }) => value);
    return stitchMask(settings, frame, values);
  },
};

/** The channel to threshold, when the other of two is the background, as an unnamed class 0 is. */
function chooseForeground(probe: ModelProbe, classes: Class[], labels: number[][]): number | undefined {
  const { threshold } = probe.options;
  const foreground = probe.model.classes.length > 0 ? findForeground(classes) : 1;
  if (threshold === undefined || foreground === undefined) return undefined;
  // From 0.5 up it keeps only pixels where the class wins the argmax, which is faster.
  const wins = threshold >= 0.5 && isUnderSoftmax(probe, 2) && labels[1 - foreground][1] === 0;
  return wins ? undefined : foreground;
}

/** The class of pixels that are left out: the background, or a single channel's negative class. */
function findFillValue(classes: Class[], single: Class | undefined): number | undefined {
  const background = classes.find((entry) => isBackground(entry) && !entry.nodata);
  if (background || classes.length === 0) return background?.value ?? 0;
  if (!single) return undefined;
  return classes.find((entry) => entry !== single && !entry.nodata)?.value ?? (single.value === 0 ? 1 : 0);
}

function createLabeller(settings: SegmentationSettings, labelMap: LabelMap, kernels: Kernels) {
  const { activation, foreground, channel } = settings;
  if (!activation) return createValueLabeller(settings, labelMap);
  const labels = Int32Array.from(settings.labels, ([, label]) => label);
  const scoring = { ...settings, activation };
  return (tile: Tile, outputs: Tensors) => {
    if (PICKS.channel in outputs) return labelPicks(kernels, scoring, tile, outputs, labelMap, labels);
    const scores = loadScores(kernels, scoring, tile, outputs);
    if (channel !== undefined) scores.cut(labelMap, channel, labels[0], labels[1] ?? 0);
    else if (foreground === undefined) scores.argmax(labelMap, labels);
    else scores.cut(labelMap, foreground, labels[foreground], labels[1 - foreground]);
  };
}

function createValueLabeller({ dense, labels, painted }: SegmentationSettings, labelMap: LabelMap) {
  // Items often name only the classes that matter, and leave 0 to mean nothing.
  const toLabel = new Map([[0, 0], [Number.NaN, painted.length - 1], ...labels]);
  return (tile: Tile, outputs: Tensors) => {
    const { data } = outputs[dense.name];
    const target = labelMap.labels();
    let value = 0;
    let label = toLabel.get(0);
    forEachOwnRow(tile, labelMap.window, (from, to) => {
      for (let x = 0; x < tile.own.width; x++) {
        if (data[from + x] !== value) {
          value = data[from + x];
          label = toLabel.get(value);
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
