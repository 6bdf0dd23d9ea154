import type { Class } from "../../model/model.js";
import type { Options } from "../../options.js";
import { isValid } from "../basics/valid.js";
import { growObjects, growRegions } from "../grow/grow.js";
import { centreLines } from "../lines/centre-lines.js";
import { squareShapes } from "../regularize/square.js";
import { type Flow, type Frame, isBox, type Shape, type Step } from "../shape.js";
import { simplify } from "../simplify/simplify.js";
import { fillObject, fillRegions } from "./fill-holes.js";
import { withNeighbours } from "./neighbours.js";
import { trimToImagery } from "./trim.js";

/** Takes a scene's shapes as they come. No later shape reaches above the row `settled`. */
interface Polisher {
  add(shapes: Iterable<Shape>, settled: number): Iterable<Shape>;
  finish(): Iterable<Shape>;
}

/** Buffers shapes and fills their holes. Then it extracts centerlines, or simplifies and regularizes. */
export function createPolisher(options: Options, frame: Frame, kind: "regions" | "objects" | "cells"): Polisher {
  // Cells are tiles, and have no predicted outline to post-process.
  const steps = kind === "cells" ? [] : stepsFor(options, frame, kind === "regions");
  const { extent = frame } = frame;
  const overhangs = extent.width < frame.width || extent.height < frame.height;
  if (kind === "regions" && overhangs) steps.push(each((shape) => trimToImagery(shape, frame, extent)));
  const add = (shapes: Iterable<Shape>, settled: number) =>
    steps.length === 0
      ? shapes
      : steps.reduce<Flow>((flow, step) => step(flow), { shapes: [...shapes], settled }).shapes;
  return { add, finish: () => add([], Infinity) };
}

/** For multi-label regions, which may overlap: each class is post-processed independently. */
export function polishByClass(classes: Class[], create: () => Polisher): Polisher {
  const polishers = new Map(classes.map(({ value }) => [value, create()]));
  function add(shapes: Iterable<Shape>, settled: number): Shape[] {
    const all = [...shapes];
    return [...polishers].flatMap(([value, polisher]) => {
      const own = all.filter(({ classValue }) => classValue === value);
      return [...polisher.add(own, settled)];
    });
  }
  return { add, finish: () => add([], Infinity) };
}

function stepsFor(options: Options, frame: Frame, areRegions: boolean): Step[] {
  const { grow = 0, fillHoles = 0, simplify: tolerance = 0 } = options;
  const { metres } = frame;
  const asLines = options.geometry === "line";
  const steps: Step[] = [];
  // A buffered road has the same centerline.
  if (grow > 0 && !asLines) steps.push((areRegions ? growRegions : growObjects)(grow, frame));
  if (fillHoles > 0) {
    const pixels = fillHoles / (metres[0] * metres[1]);
    steps.push(areRegions ? fillRegions(pixels) : each((shape) => fillObject(shape, pixels)));
  }
  if (asLines) return [...steps, each((shape) => linesOf(shape, tolerance, frame))];

  // Regularization fits the original outline. The simplified one is its fallback.
  const traced = new WeakMap<Shape, Shape>();
  const replace = (shape: Shape, plain: Shape) => {
    if (options.regularize) traced.set(plain, shape);
    return plain;
  };
  if (tolerance > 0 && areRegions) {
    const reshape = (shapes: Shape[], neighbours: Shape[]) =>
      simplify(shapes, neighbours, tolerance, frame).map((plain, at) => replace(shapes[at], plain));
    steps.push(withNeighbours(Math.min(frame.height, tolerance / metres[1]) + 1, reshape));
  } else if (tolerance > 0) {
    steps.push(each((shape) => replace(shape, simplifyObject(shape, tolerance, frame))));
  }
  if (options.regularize) steps.push(squareShapes(frame, (shape) => traced.get(shape) ?? shape, !areRegions));
  return steps;
}

/** A step that needs no neighbours. */
function each(reshape: (shape: Shape) => Shape | Shape[]): Step {
  return ({ shapes, settled }) => ({ shapes: shapes.flatMap((shape) => reshape(shape)), settled });
}

function linesOf(shape: Shape, tolerance: number, { metres }: Frame): Shape[] {
  const lines = shape.parts.flatMap((polygon) => centreLines(polygon, tolerance, metres));
  return lines.map((line) => ({ ...shape, kind: "line", parts: [[line]] }));
}

function simplifyObject(shape: Shape, tolerance: number, frame: Frame): Shape {
  if (isBox(shape)) return shape;
  const [plain] = simplify([shape], [], tolerance, frame);
  return isValid(plain.parts) ? plain : shape;
}
