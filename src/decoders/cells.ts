// Classification and embeddings: one result for each tile, whose footprint is a cell.
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Class } from "../model/model.js";
import type { Shape, ShapeAttributes } from "../vector/shape.js";
import { type Activation, activate, chooseActivation, holdsLabels } from "./activation.js";
import { createClassFilter, getChannelClasses, isBackground } from "./classes.js";
import type { Decoder, DecoderPlan, DenseLayout, RangeContext, RangeDecoder, Stitcher } from "./decoder.js";
import { classRaster, describeSample, findDenseLayout, toPlanes } from "./dense.js";
import { createRaster } from "./raster.js";
import { valueRaster } from "./regression.js";
import {
  checkThreshold,
  DEFAULT_THRESHOLD,
  findForeground,
  isMultiLabel,
  isUnderSoftmax,
  multiLabelRaster,
} from "./thresholds.js";

const ONE_PIXEL = { width: 1, height: 1 };
const SCORES_KEPT = 10;

/** One tile's result: the properties of each of its features, and its pixel of the raster. */
interface CellResult {
  features: ShapeAttributes[];
  values: number[];
}

function decodeCells(
  plan: DecoderPlan,
  { window, extent, requested }: RangeContext,
  decodeTile: (outputs: Tensors) => CellResult | undefined,
): RangeDecoder<Shape[]> {
  const cells: Shape[] = [];
  const raster = requested.raster && plan.raster ? createRaster(plan.raster, window) : undefined;
  return {
    add({ own: { x, y } }, outputs) {
      const cell = decodeTile(outputs);
      if (!cell) return;
      const { features, values } = cell;
      raster?.set(values, ((y - window.y) * window.width + x - window.x) * values.length);
      const [right, bottom] = [Math.min(x + 1, extent.width), Math.min(y + 1, extent.height)];
      for (const attributes of features)
        cells.push({
          kind: "polygon",
          parts: [[Float64Array.of(x, y, right, y, right, bottom, x, bottom)]],
          ...attributes,
        });
    },
    finish: () => ({ raster, pieces: requested.shapes ? cells : undefined }),
  };
}

function stitchCells(): Stitcher<Shape[]> {
  let top = 0;
  return {
    add(cells, window) {
      top = window.y;
      return cells;
    },
    settled: () => top,
    finish: () => [],
  };
}

export interface ClassificationSettings {
  name: string;
  /** Undefined when the output is a class value. */
  activation?: Activation;
  threshold: number;
  /** The class of each channel. A single channel has two: the negative class, then the positive. */
  values: number[];
  /** Of two channels, the one that is thresholded. */
  foreground?: number;
  /** Set when every class that reaches the threshold is given. */
  multiLabel?: true;
}

export const classificationDecoder: Decoder<ClassificationSettings, Shape[]> = {
  plan(probe) {
    const { model, options, tile } = probe;
    const [output] = model.outputs;
    const dense = findDenseLayout(probe);
    if (!dense || dense.width * dense.height > 1) {
      throw new InferError(
        "model",
        `The model gives ${describeSample(probe)}; classification needs one score for each class, as [batch, classes].`,
        {
          hint: "Check the item's task, or choose another output with --result.",
        },
      );
    }
    const direct = holdsLabels(output, dense.channels) && model.classes.length > 0;
    const single = !direct && dense.channels === 1;
    const all = direct
      ? model.classes
      : single
        ? toBinaryClasses(model.classes.length > 0 ? model.classes : getChannelClasses(model, 2))
        : getChannelClasses(model, dense.channels);
    const activation = direct ? undefined : chooseActivation(output, dense.channels, options);
    const multiLabel = isMultiLabel(probe, dense.channels) || undefined;
    const threshold = options.threshold ?? (single || multiLabel ? DEFAULT_THRESHOLD : 0);
    const classes = all.filter(createClassFilter(options, model));
    // Under a softmax, the class that reaches one half is the best one. A higher threshold adds only to the background.
    const bestWins = threshold === 0.5 || (threshold > 0.5 && !classes.some(isBackground));
    const cuts = options.threshold !== undefined && !(bestWins && isUnderSoftmax(probe, dense.channels));
    const foreground = cuts && dense.channels === 2 ? findForeground(all) : undefined;
    return {
      summary: multiLabel
        ? `any number of classes for each tile (multi-label, activation ${activation}, threshold ${threshold})`
        : `one class for each tile (${activation ? `activation ${activation}` : "class values"})`,
      warning: multiLabel || foreground !== undefined ? undefined : checkThreshold(probe, dense.channels),
      shapes: "cells",
      raster: multiLabel ? multiLabelRaster(classes) : classRaster(all),
      classes,
      validSize: tile,
      outputSize: ONE_PIXEL,
      dense: activation ? dense : undefined,
      columns: ["scores"],
      settings: {
        name: output.name,
        activation,
        threshold,
        values: all.map(({ value }) => value),
        foreground,
        multiLabel,
      },
    };
  },

  decode(plan, range) {
    const kept = new Set(plan.classes.map(({ value }) => value));
    return decodeCells(plan, range, (outputs) => {
      const features = classify(plan.settings, outputs).filter(({ classValue }) => kept.has(classValue));
      const found = features.map(({ classValue }) => classValue);
      if (plan.settings.multiLabel)
        return { features, values: [...kept].map((value) => Number(found.includes(value))) };
      return found.length > 0 ? { features, values: found } : undefined;
    });
  },

  stitch: stitchCells,
};

/** The negative and the positive class of a single channel. */
function toBinaryClasses(classes: Class[]): Class[] {
  const last = classes[classes.length - 1];
  return [classes.length > 1 ? classes[0] : { value: last.value === 0 ? 1 : 0, name: "background" }, last];
}

type Scored = [classValue: number, score: number];

function classify(settings: ClassificationSettings, outputs: Tensors): (ShapeAttributes & { classValue: number })[] {
  const { name, activation, threshold, values, multiLabel } = settings;
  const { data } = outputs[name];
  if (!activation) return [{ classValue: data[0], score: 1, scores: [[data[0], 1]] }];
  const given = activate(data, activation);
  const single = given.length === 1;
  const all = (single ? [1 - given[0], given[0]] : given).map((score, i): Scored => [values[i], score]);
  const ranked = all.toSorted((a, b) => b[1] - a[1]);
  const passes = ([, score]: Scored) => score >= threshold;
  const foreground = single ? 1 : settings.foreground;
  const found =
    foreground === undefined
      ? (multiLabel ? ranked : ranked.slice(0, 1)).filter(passes)
      : [all[passes(all[foreground]) ? foreground : 1 - foreground]];
  return found.map(([classValue, score]) => ({ classValue, score, scores: ranked.slice(0, SCORES_KEPT) }));
}

export interface EmbeddingSettings {
  name: string;
  dimensions: number;
  /** Set when the output is a feature map, and not a list of tokens. */
  map?: DenseLayout;
}

export const embeddingDecoder: Decoder<EmbeddingSettings, Shape[]> = {
  plan(probe) {
    const [{ name, bandNames }] = probe.model.outputs;
    const { shape, data } = probe.sample[name];
    const sizes = shape.filter((size) => size !== 1);
    const dense = findDenseLayout(probe);
    const map = sizes.length === 2 ? undefined : dense;
    if (!map && sizes.length > 2) {
      throw new InferError(
        "model",
        `The model gives ${describeSample(probe)}; an embedding is a vector, a list of tokens or a feature map.`,
        {
          hint: "Choose another output with --result.",
        },
      );
    }
    const dimensions = map?.channels ?? sizes[1];
    const pooled = data.length > dimensions ? `, the mean of ${data.length / dimensions}` : "";
    return {
      summary: `one vector of ${dimensions} for each tile${pooled}`,
      shapes: "cells",
      raster: valueRaster(dimensions, bandNames, "embedding"),
      classes: [],
      validSize: probe.tile,
      outputSize: ONE_PIXEL,
      dense: map,
      columns: ["embedding"],
      settings: { name, dimensions, map },
    };
  },

  decode: (plan, range) =>
    decodeCells(plan, range, (outputs) => {
      const embedding = meanPool(plan.settings, outputs);
      return { features: [{ embedding }], values: embedding };
    }),
  stitch: stitchCells,
};

function meanPool({ name, dimensions, map }: EmbeddingSettings, outputs: Tensors): number[] {
  const data = map ? toPlanes(map, outputs) : outputs[name].data;
  const count = data.length / dimensions;
  const [along, between] = map ? [1, count] : [dimensions, 1];
  return Array.from({ length: dimensions }, (_, dimension) => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += data[dimension * between + i * along];
    // Seven digits are all that a float32 has; more only make the file longer.
    return Number((sum / count).toPrecision(7));
  });
}
