import type { Kernels } from "../engine/kernels.js";
import type { Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { Class } from "../model/model.js";
import { joinRegions } from "../vector/trace/join.js";
import { type RegionPieces, traceRegions } from "../vector/trace/trace.js";
import { type Activation, activationOf, holdsLabels } from "./activation.js";
import { blankRaster, eachOwnRow } from "./canvas.js";
import { classesOf, isBackground, keeps } from "./classes.js";
import { classRaster, describeSample, planDense, planesOf } from "./dense.js";
import type { Dense, Head, HeadPlan, Patch, Tile } from "./head.js";

/** A pixel's label is 0 for nothing, and else counts from 1 through the plan's classes. */
export interface Settings {
  dense: Dense;
  /** Undefined when the output holds class values. */
  activation?: Activation;
  threshold: number;
  /** The value and label of each channel, or of each class that the output can hold. */
  labels: [value: number, label: number][];
  /** What a raster shows for each label. */
  painted: number[];
}

const ACTIVATION_CODES: Record<Activation, number> = { none: 0, sigmoid: 1, softmax: 2 };

/** Stands for the classes of a model that gives class values and names none. */
const UNNAMED = 255;

/** Semantic segmentation: each pixel takes its best class, and regions are traced along pixel edges. */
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
    const threshold = options.threshold ?? (binary ? 0.5 : 0);
    const rest = restValue(model.classes, binary ? all[0] : undefined) ?? raster.nodata;
    const labelOf = (entry: Class) => classes.indexOf(entry) + 1 || (entry.nodata ? classes.length + 1 : 0);
    const labels = all.map((entry): [number, number] => [entry.value, labelOf(entry)]);
    const painted = [rest, ...classes.map(({ value }) => value), raster.nodata];
    const how = activation ? `activation ${activation}${threshold ? `, threshold ${threshold}` : ""}` : "class values";
    return {
      summary: `regions (${how})`,
      shapes: "regions",
      raster,
      classes,
      covers,
      gives,
      dense: activation ? dense : undefined,
      settings: { dense, activation, threshold, labels, painted },
    };
  },

  gather(plan, patch, kernels) {
    const { window, wants } = patch;
    const { activation, painted } = plan.settings;
    const canvas = createCanvas(kernels, patch, painted.length);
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
        if (!present && !raster && !hasNodataClass) return;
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

/** The class of pixels that are left out: the background, or what a single channel stands against. */
function restValue(classes: Class[], single: Class | undefined): number | undefined {
  const background = classes.find((entry) => isBackground(entry) && !entry.nodata);
  if (background || classes.length === 0) return background?.value ?? 0;
  if (!single) return undefined;
  return classes.find((entry) => entry !== single && !entry.nodata)?.value ?? (single.value === 0 ? 1 : 0);
}

/** A patch's labels and scores, in the kernels' memory. */
function createCanvas(kernels: Kernels, { window }: Patch, labelCount: number) {
  const pixels = window.width * window.height;
  const labelBytes = labelCount > 256 ? 2 : 1;
  const labelsAt = kernels.reserve("labels", labelBytes * pixels);
  const scoresAt = kernels.reserve("scores", 4 * pixels);
  const labels = () =>
    labelBytes === 1 ? kernels.view(Uint8Array, labelsAt, pixels) : kernels.view(Uint16Array, labelsAt, pixels);
  labels().fill(0);
  return { window, labelBytes, labelsAt, scoresAt, labels, scores: () => kernels.view(Float32Array, scoresAt, pixels) };
}

type Canvas = ReturnType<typeof createCanvas>;

function scorePainter(
  { dense, threshold, labels }: Settings,
  activation: Activation,
  canvas: Canvas,
  kernels: Kernels,
) {
  const labelOf = kernels.put(
    "label of channel",
    Int32Array.from(labels, ([, label]) => label),
  );
  return ({ window, own }: Tile, outputs: Tensors) => {
    const source =
      kernels.put("output", planesOf(dense, outputs)) + 4 * ((own.y - window.y) * dense.width + own.x - window.x);
    const pixel = (own.y - canvas.window.y) * canvas.window.width + own.x - canvas.window.x;
    kernels.call.pickClasses(
      source,
      4 * dense.width,
      4 * dense.width * dense.height,
      dense.channels,
      own.width,
      own.height,
      ACTIVATION_CODES[activation],
      threshold,
      labelOf,
      canvas.labelsAt + canvas.labelBytes * pixel,
      canvas.labelBytes,
      canvas.scoresAt + 4 * pixel,
      canvas.window.width,
    );
  };
}

function labelPainter({ dense, labels }: Settings, canvas: Canvas) {
  // Items often name only the classes that matter, and leave 0 to mean nothing.
  const labelOf = new Map([[0, 0], ...labels]);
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
