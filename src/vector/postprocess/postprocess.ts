import { isValid } from "../../geometry/valid.js";
import type { Class } from "../../model/model.js";
import type { Options } from "../../options.js";
import { bufferObjects, bufferRegions } from "../buffer/buffer.js";
import { findCenterlines } from "../centerline/centerline.js";
import { expandSpans, type ShapeOrSpan } from "../polygonize/spans.js";
import { regularizeShapes } from "../regularize/step.js";
import { isBox, type Outlines, type PixelFrame, type Shape, type ShapeBatch, type ShapeStep } from "../shape.js";
import { simplify } from "../simplify/simplify.js";
import { fillObject, fillRegions } from "./fill-holes.js";
import { withNeighbours } from "./neighbours.js";
import { trimToImagery } from "./trim.js";

export type ShapeSettings = Pick<Options, "grow" | "fillHoles" | "simplify" | "regularize" | "disjoint" | "geometry">;

/** Takes a scene's shapes as they come. No later shape reaches above the row `settled`. */
interface Postprocessor {
  add(shapes: Iterable<ShapeOrSpan>, settled: number): Iterable<ShapeOrSpan>;
  finish(): Iterable<ShapeOrSpan>;
}

/** Buffers shapes and fills their holes. Then it extracts centerlines, or simplifies and regularizes. */
export function createPostprocessor(settings: ShapeSettings, frame: PixelFrame, outlines?: Outlines): Postprocessor {
  const areRegions = outlines === "shared" || outlines === "shared-in-class";
  const steps = outlines ? buildSteps(settings, frame, areRegions) : [];
  const { extent = frame } = frame;
  const overhangs = extent.width < frame.width || extent.height < frame.height;
  if (areRegions && overhangs) steps.push(each((shape) => trimToImagery(shape, frame, extent)));
  function add(shapes: Iterable<ShapeOrSpan>, settled: number): Iterable<ShapeOrSpan> {
    if (steps.length === 0) return shapes;
    const first = { shapes: [...expandSpans(shapes)], settled };
    return steps.reduce<ShapeBatch>((shapeBatch, step) => step(shapeBatch), first).shapes;
  }
  return { add, finish: () => add([], Infinity) };
}

/** For multi-label regions, which may overlap: each class is post-processed independently. */
export function postprocessByClass(classes: Class[], create: () => Postprocessor): Postprocessor {
  const postprocessors = new Map(classes.map(({ value }) => [value, create()]));
  function add(shapes: Iterable<ShapeOrSpan>, settled: number): ShapeOrSpan[] {
    const all = [...expandSpans(shapes)];
    return [...postprocessors].flatMap(([value, postprocessor]) => {
      const own = all.filter(({ classValue }) => classValue === value);
      return [...postprocessor.add(own, settled)];
    });
  }
  return { add, finish: () => add([], Infinity) };
}

function buildSteps(settings: ShapeSettings, frame: PixelFrame, areRegions: boolean): ShapeStep[] {
  const { grow = 0, fillHoles = 0, simplify: tolerance = 0 } = settings;
  const { metres } = frame;
  const asLines = settings.geometry === "line";
  const steps: ShapeStep[] = [];
  // A buffered road has the same centerline.
  if (grow > 0 && !asLines) steps.push((areRegions ? bufferRegions : bufferObjects)(grow, frame));
  if (fillHoles > 0) {
    const pixels = fillHoles / (metres[0] * metres[1]);
    steps.push(areRegions ? fillRegions(pixels) : each((shape) => fillObject(shape, pixels)));
  }
  if (asLines) return [...steps, each((shape) => toCenterlines(shape, tolerance, frame))];

  // Regularization fits the original outline. The simplified one is its fallback.
  const originals = new WeakMap<Shape, Shape>();
  const replace = (shape: Shape, simplified: Shape) => {
    if (settings.regularize) originals.set(simplified, shape);
    return simplified;
  };
  if (tolerance > 0 && areRegions) {
    const reshape = (shapes: Shape[], neighbours: Shape[]) =>
      simplify(shapes, neighbours, tolerance, frame).map((simplified, at) => replace(shapes[at], simplified));
    steps.push(withNeighbours(Math.min(frame.height, tolerance / metres[1]) + 1, reshape));
  } else if (tolerance > 0) {
    steps.push(each((shape) => replace(shape, simplifyObject(shape, tolerance, frame))));
  }
  if (settings.regularize) steps.push(regularizeShapes(frame, (shape) => originals.get(shape) ?? shape, !areRegions));
  return steps;
}

/** A step that needs no neighbours. */
function each(reshape: (shape: Shape) => Shape | Shape[]): ShapeStep {
  return ({ shapes, settled }) => ({ shapes: shapes.flatMap((shape) => reshape(shape)), settled });
}

function toCenterlines(shape: Shape, tolerance: number, { metres }: PixelFrame): Shape[] {
  const lines = shape.parts.flatMap((polygon) => findCenterlines(polygon, tolerance, metres));
  return lines.map((line) => ({ ...shape, kind: "line", parts: [[line]] }));
}

function simplifyObject(shape: Shape, tolerance: number, frame: PixelFrame): Shape {
  if (isBox(shape)) return shape;
  const [simplified] = simplify([shape], [], tolerance, frame);
  return isValid(simplified.parts) ? simplified : shape;
}
