/** Matches the graph's inputs to the item's, and finds each one's layout (NCHW, NHWC...). The graph prevails. */

import { counted } from "../base/words.js";
import type { InputDescription } from "./description.js";
import type { Axis, Feed } from "./model.js";
import type { GraphTensor } from "./onnx/graph.js";
import { type Report, shownShape } from "./report.js";

export const MAX_CHANNELS = 4096;
const MAX_SIDE = 16_384;

/** One input of the graph, with the item's entry for it. */
export interface Inlet {
  /** Its `channels` are -1 where neither graph nor item gives a number. */
  feed: Feed;
  input?: InputDescription;
  /** Axis sizes according to the graph, and to the item. Undefined where dynamic. */
  fixed: Partial<Record<Axis, number>>;
  declared: Partial<Record<Axis, number>>;
}

const AXIS_NAMES: [RegExp, Axis][] = [
  [/^(batch.*|n|b)$/, "batch"],
  [/^(time.*|t|dates?|frames?)$/, "time"],
  [/^(height|h|y|rows?|lat|latitude)$/, "height"],
  [/^(width|w|x|cols?|columns?|lon|longitude)$/, "width"],
  [/^(pixels?|samples?)$/, "pixel"],
];

/** Any unknown name is the channel axis, which items call `bands`, `channel`, `variables`, even `ndvi`. */
export const axisNamed = (name: string): Axis =>
  AXIS_NAMES.find(([form]) => form.test(name.toLowerCase()))?.[1] ?? "band";

const LETTERS: Record<string, Axis> = { n: "batch", t: "time", c: "band", h: "height", w: "width", p: "pixel" };

/** The layouts of each rank, the commonest first. */
const LAYOUTS = ["pc", "hw", "chw", "hwc", "nhw", "npc", "nchw", "nhwc", "ntchw", "ncthw", "nthwc"].map((letters) =>
  [...letters].map((letter) => LETTERS[letter]),
);

/** Whether two shapes are compatible; -1 matches any size. */
export function agree(a: number[], b: number[]): boolean {
  return a.length === b.length && a.every((size, axis) => size < 0 || b[axis] < 0 || size === b[axis]);
}

export function readInlets(tensors: GraphTensor[], inputs: InputDescription[], report: Report): Inlet[] | undefined {
  // An item's names may be mere labels; such inputs are matched by order.
  const unnamed = inputs.filter((input) => !tensors.some(({ name }) => name === input.name));
  const hasImage = tensors.some(({ shape }) => shape && shape.length > 2);
  const inlets = tensors.map((tensor) => {
    const input = inputs.find(({ name }) => name === tensor.name) ?? unnamed.shift();
    // Next to an image input, a tensor of rank 2 or less holds sizes, dates or coordinates, not pixels.
    if (hasImage && tensor.shape && tensor.shape.length <= 2) return refuse(tensor, input?.where ?? "graph", report);
    return readInlet(tensor, input ?? inputs[0], report);
  });
  if (unnamed.length > 0) {
    const message = `The item describes ${counted(inputs.length, "input")}, and the graph takes ${tensors.length}.`;
    return report.error(unnamed[0].where, message, "List the inputs that the graph has, and no others.");
  }
  if (!inlets.every((inlet) => inlet !== undefined)) return undefined;
  // Dates are given in the item's order.
  const rank = ({ input }: Inlet) => (input ? inputs.indexOf(input) : 0);
  return inlets.sort((a, b) => rank(a) - rank(b));
}

function refuse({ name, type, shape = [] }: GraphTensor, where: string, report: Report): undefined {
  const message = `The model's input "${name}" (${type ?? "not numbers"}, ${shownShape(shape)}) is not an image.`;
  return report.error(where, message, "Export the model so that it takes only imagery.", "model");
}

function readInlet(tensor: GraphTensor, input: InputDescription | undefined, report: Report): Inlet | undefined {
  const { name, type } = tensor;
  const stated = input?.tensor;
  const where = stated?.where ?? "graph";
  const shape = tensor.shape ?? (stated?.shape ?? [-1, -1, -1, -1]).map(() => -1);
  const named = namedAxes(input, shape.length);
  const bandCount = input ? input.bands.length + input.variables.length : 0;
  const axes = type && chooseAxes(shape, named, bandCount);
  if (!type || !axes) return refuse(tensor, where, report);

  const fixed = sizesOf(axes, shape);
  const declared = stated?.shape ? sizesOf(namedAxes(input, stated.shape.length) ?? axes, stated.shape) : {};
  if (stated?.shape && !agree(shape, stated.shape)) {
    const message = `It is ${shownShape(stated.shape)}, and the graph takes ${shownShape(shape)}, which is used.`;
    report.warn(`${where}.shape`, message, "Correct the item.");
  }
  if (stated?.type && stated.type !== type) {
    report.warn(
      `${where}.data_type`,
      `It is ${stated.type}, and the graph takes ${type}, which is used.`,
      "Correct the item.",
    );
  }
  if (stated?.dimensions?.map(axisNamed).join().includes("width,height")) {
    const message = "It lists the width before the height. Tiles are still fed upright, as height by width.";
    report.warn(`${where}.dim_order`, message, "List the height first, or transpose the tile inside the graph.");
  }

  const size = (axis: Axis) => (axes.includes(axis) ? (fixed[axis] ?? declared[axis] ?? -1) : 1);
  if (size("time") < 0) {
    const message = "The number of dates is dynamic, so each imagery argument is one date.";
    report.warn(`${where}.shape`, message, "Give the number in the item's shape.");
  }
  const feed: Feed = { name, type, axes, times: Math.max(size("time"), 1), channels: size("band") };
  if (size("time") < 0) feed.anyTimes = true;
  const sides = [fixed.height, fixed.width, declared.height, declared.width];
  if (feed.times * Math.abs(feed.channels) > MAX_CHANNELS || sides.some((side = 0) => side > MAX_SIDE)) {
    const message = `The input "${name}" is over the limits of ${MAX_CHANNELS} channels and ${MAX_SIDE} pixels a side.`;
    return report.error(where, message, undefined, "limit");
  }
  return { feed, input, fixed, declared };
}

function sizesOf(axes: Axis[], shape: number[]): Partial<Record<Axis, number>> {
  if (axes.length !== shape.length) return {};
  return Object.fromEntries(axes.flatMap((axis, index) => (shape[index] > 0 ? [[axis, shape[index]]] : [])));
}

/** The item's `dim_order`, if it has this rank and describes an image. */
function namedAxes(input: InputDescription | undefined, rank: number): Axis[] | undefined {
  let axes = input?.tensor.dimensions?.map(axisNamed);
  if (axes?.length !== rank || new Set(axes).size < rank) return undefined;
  // Tables of samples call their rows the batch, and climate models call their batch the time.
  if (axes.join() === "batch,band") return ["pixel", "band"];
  if (axes[0] === "time" && !axes.includes("batch") && input?.tensor.shape?.[0] === -1) axes = axes.with(0, "batch");
  if (axes.includes("pixel")) return axes;
  const [height, width] = [axes.indexOf("height"), axes.indexOf("width")];
  if (height < 0 || width < 0) return undefined;
  return axes.with(Math.min(height, width), "height").with(Math.max(height, width), "width");
}

/** The item's layout, unless another fits the graph's shape better. */
function chooseAxes(shape: number[], named: Axis[] | undefined, bandCount: number): Axis[] | undefined {
  const layouts = [...(named ? [named] : []), ...LAYOUTS.filter(({ length }) => length === shape.length)];
  const scored = layouts.map((axes): number => {
    const { band, height = Infinity, width = Infinity, pixel } = sizesOf(axes, shape);
    const channels = axes.includes("band") ? band : 1;
    // A row of a few numbers, such as a size or a date, is no image.
    if (pixel !== undefined || (axes !== named && Math.min(height, width) < 5)) return 0;
    if (channels === bandCount || (axes === named && channels === undefined)) return axes === named ? 5 : 4;
    if (channels === undefined) return 1;
    return channels > Math.min(height, width, 64) ? (axes === named ? 1.5 : 0.5) : axes === named ? 3 : 2;
  });
  const best = Math.max(0, ...scored);
  return best > 0 ? layouts[scored.indexOf(best)] : undefined;
}
