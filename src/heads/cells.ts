// Classification and embeddings: one result for each tile, whose footprint is a cell.
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Class } from "../model/model.js";
import type { Shape, Traits } from "../vector/shape.js";
import { type Activation, activate, activationOf, holdsLabels } from "./activation.js";
import { blankRaster } from "./canvas.js";
import { chosen, classesOf, isBackground } from "./classes.js";
import { classRaster, describeSample, findDense, planesOf } from "./dense.js";
import type { Dense, Gatherer, Head, HeadPlan, Joiner, Patch } from "./head.js";
import { valueRaster } from "./regression.js";
import {
  DEFAULT_THRESHOLD,
  doubtThreshold,
  findForeground,
  isMultiLabel,
  isUnderSoftmax,
  multiLabelRaster,
} from "./thresholds.js";

const ONE_PIXEL = { width: 1, height: 1 };
const SCORES_KEPT = 10;

/** One tile's result: the properties of each of its features, and its pixel of the raster. */
interface Cell {
  features: Traits[];
  values: number[];
}

function gatherCells(
  plan: HeadPlan,
  { window, extent, wants }: Patch,
  judge: (outputs: Tensors) => Cell | undefined,
): Gatherer<Shape[]> {
  const cells: Shape[] = [];
  const raster = wants.raster && plan.raster ? blankRaster(plan.raster, window) : undefined;
  return {
    add({ own: { x, y } }, outputs) {
      const cell = judge(outputs);
      if (!cell) return;
      const { features, values } = cell;
      raster?.set(values, ((y - window.y) * window.width + x - window.x) * values.length);
      const [right, bottom] = [Math.min(x + 1, extent.width), Math.min(y + 1, extent.height)];
      for (const traits of features)
        cells.push({
          kind: "polygon",
          parts: [[Float64Array.of(x, y, right, y, right, bottom, x, bottom)]],
          ...traits,
        });
    },
    finish: () => ({ raster, pieces: wants.shapes ? cells : undefined }),
  };
}

function joinCells(): Joiner<Shape[]> {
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

export interface Classifying {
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

export const classificationHead: Head<Classifying, Shape[]> = {
  plan(evidence) {
    const { model, options, tile } = evidence;
    const [output] = model.outputs;
    const dense = findDense(evidence);
    if (!dense || dense.width * dense.height > 1) {
      throw new InferError(
        "model",
        `The model gives ${describeSample(evidence)}; classification needs one score for each class, as [batch, classes].`,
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
        ? pairOf(model.classes.length > 0 ? model.classes : classesOf(model, 2))
        : classesOf(model, dense.channels);
    const activation = direct ? undefined : activationOf(output, dense.channels, options);
    const multiLabel = isMultiLabel(evidence, dense.channels) || undefined;
    const threshold = options.threshold ?? (single || multiLabel ? DEFAULT_THRESHOLD : 0);
    const classes = all.filter(chosen(options, model));
    // Under a softmax, the class that reaches one half is the best one. A higher threshold adds only to the background.
    const bestWins = threshold === 0.5 || (threshold > 0.5 && !classes.some(isBackground));
    const cuts = options.threshold !== undefined && !(bestWins && isUnderSoftmax(evidence, dense.channels));
    const foreground = cuts && dense.channels === 2 ? findForeground(all) : undefined;
    return {
      summary: multiLabel
        ? `any number of classes for each tile (multi-label, activation ${activation}, threshold ${threshold})`
        : `one class for each tile (${activation ? `activation ${activation}` : "class values"})`,
      doubt: multiLabel || foreground !== undefined ? undefined : doubtThreshold(evidence, dense.channels),
      shapes: "cells",
      raster: multiLabel ? multiLabelRaster(classes) : classRaster(all),
      classes,
      covers: tile,
      gives: ONE_PIXEL,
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

  gather(plan, patch) {
    const kept = new Set(plan.classes.map(({ value }) => value));
    return gatherCells(plan, patch, (outputs) => {
      const features = classify(plan.settings, outputs).filter(({ classValue }) => kept.has(classValue));
      const found = features.map(({ classValue }) => classValue);
      if (plan.settings.multiLabel)
        return { features, values: [...kept].map((value) => Number(found.includes(value))) };
      return found.length > 0 ? { features, values: found } : undefined;
    });
  },

  join: joinCells,
};

/** The negative and the positive class of a single channel. */
function pairOf(classes: Class[]): Class[] {
  const last = classes[classes.length - 1];
  return [classes.length > 1 ? classes[0] : { value: last.value === 0 ? 1 : 0, name: "background" }, last];
}

type Scored = [classValue: number, score: number];

function classify(settings: Classifying, outputs: Tensors): (Traits & { classValue: number })[] {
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

export interface Embedding {
  name: string;
  dimensions: number;
  /** Set when the output is a feature map, and not a list of tokens. */
  map?: Dense;
}

export const embeddingHead: Head<Embedding, Shape[]> = {
  plan(evidence) {
    const [{ name, bandNames }] = evidence.model.outputs;
    const { shape, data } = evidence.sample[name];
    const sizes = shape.filter((size) => size !== 1);
    const dense = findDense(evidence);
    const map = sizes.length === 2 ? undefined : dense;
    if (!map && sizes.length > 2) {
      throw new InferError(
        "model",
        `The model gives ${describeSample(evidence)}; an embedding is a vector, a list of tokens or a feature map.`,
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
      covers: evidence.tile,
      gives: ONE_PIXEL,
      dense: map,
      columns: ["embedding"],
      settings: { name, dimensions, map },
    };
  },

  gather: (plan, patch) =>
    gatherCells(plan, patch, (outputs) => {
      const embedding = pool(plan.settings, outputs);
      return { features: [{ embedding }], values: embedding };
    }),
  join: joinCells,
};

function pool({ name, dimensions, map }: Embedding, outputs: Tensors): number[] {
  const data = map ? planesOf(map, outputs) : outputs[name].data;
  const count = data.length / dimensions;
  const [along, between] = map ? [1, count] : [dimensions, 1];
  return Array.from({ length: dimensions }, (_, dimension) => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += data[dimension * between + i * along];
    // Seven digits are all that a float32 has; more only make the file longer.
    return Number((sum / count).toPrecision(7));
  });
}
