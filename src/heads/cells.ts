// Classification and embeddings: one answer for each tile.
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Class } from "../model/model.js";
import type { Shape, Traits } from "../vector/shape.js";
import { type Activation, activate, activationOf, holdsLabels } from "./activation.js";
import { blankRaster } from "./canvas.js";
import { chosen, classesOf } from "./classes.js";
import { classRaster, describeSample, findDense, planesOf } from "./dense.js";
import type { Dense, Gatherer, Head, HeadPlan, Joiner, Patch } from "./head.js";
import { valueRaster } from "./regression.js";

const ONE_PIXEL = { width: 1, height: 1 };
const SCORES_KEPT = 10;

function gatherCells(
  plan: HeadPlan,
  { window, extent, wants }: Patch,
  judge: (outputs: Tensors) => Traits | undefined,
): Gatherer<Shape[]> {
  const cells: Shape[] = [];
  const raster = wants.raster && plan.raster ? blankRaster(plan.raster, window) : undefined;
  return {
    add({ own: { x, y } }, outputs) {
      const traits = judge(outputs);
      if (!traits) return;
      const values = traits.embedding ?? [traits.classValue ?? 0];
      raster?.set(values, ((y - window.y) * window.width + x - window.x) * values.length);
      const [right, bottom] = [Math.min(x + 1, extent.width), Math.min(y + 1, extent.height)];
      cells.push({ kind: "polygon", parts: [[Float64Array.of(x, y, right, y, right, bottom, x, bottom)]], ...traits });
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
  /** The class of each channel. A single channel has the class that it stands against before its own. */
  values: number[];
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
    const threshold = options.threshold ?? (single ? 0.5 : 0);
    return {
      summary: `one class for each tile (${activation ? `activation ${activation}` : "class values"})`,
      shapes: "cells",
      raster: classRaster(all),
      classes: all.filter(chosen(options, model)),
      covers: tile,
      gives: ONE_PIXEL,
      dense: activation ? dense : undefined,
      columns: ["scores"],
      settings: { name: output.name, activation, threshold, values: all.map(({ value }) => value) },
    };
  },

  gather(plan, patch) {
    const kept = new Set(plan.classes.map(({ value }) => value));
    return gatherCells(plan, patch, (outputs) => {
      const traits = classify(plan.settings, outputs);
      return traits && kept.has(traits.classValue) ? traits : undefined;
    });
  },

  join: joinCells,
};

/** The two classes of a single channel. */
function pairOf(classes: Class[]): Class[] {
  const last = classes[classes.length - 1];
  return [classes.length > 1 ? classes[0] : { value: last.value === 0 ? 1 : 0, name: "background" }, last];
}

function classify(
  { name, activation, threshold, values }: Classifying,
  outputs: Tensors,
): (Traits & { classValue: number }) | undefined {
  const { data } = outputs[name];
  if (!activation) return { classValue: data[0], score: 1, scores: [[data[0], 1]] };
  const given = activate(data, activation);
  const single = given.length === 1;
  const all = (single ? [1 - given[0], given[0]] : given).map((score, i): [number, number] => [values[i], score]);
  const scores = all.toSorted((a, b) => b[1] - a[1]).slice(0, SCORES_KEPT);
  const [classValue, score] = single ? all[given[0] >= threshold ? 1 : 0] : scores[0];
  return score >= (single ? 0 : threshold) ? { classValue, score, scores } : undefined;
}

export interface Embedding {
  name: string;
  dimensions: number;
  /** Set when the output is a map of features, and not a list of tokens. */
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
        `The model gives ${describeSample(evidence)}; an embedding is a vector, a list of tokens or a map of features.`,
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

  gather: (plan, patch) => gatherCells(plan, patch, (outputs) => ({ embedding: pool(plan.settings, outputs) })),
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
