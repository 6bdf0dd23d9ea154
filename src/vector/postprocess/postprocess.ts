import type { Path } from "../../geometry/plane.js";
import { isValid } from "../../geometry/valid.js";
import type { Class } from "../../model/model.js";
import type { Options } from "../../options.js";
import { bufferObjects, bufferRegions } from "../buffer/buffer.js";
import { findCenterlines } from "../centerline/centerline.js";
import { expandSpans, type ShapeOrSpan } from "../polygonize/spans.js";
import { markSquared, regularizeShapes } from "../regularize/step.js";
import { isBox, type Outlines, type PixelFrame, type Shape, type ShapeBatch, type ShapeStep } from "../shape.js";
import { simplify } from "../simplify/simplify.js";
import { makeDisjoint } from "./disjoint.js";
import { fillObject, fillRegions } from "./fill-holes.js";
import { withNeighbours } from "./neighbours.js";
import { dropSpecks } from "./parts.js";
import { overhangs, trimToImagery } from "./trim.js";

export interface ShapeSettings
  extends Pick<Options, "grow" | "fillHoles" | "simplify" | "regularize" | "disjoint" | "geometry" | "minArea"> {
  classes: Class[];
}

/** Takes a scene's shapes as they come. No later shape reaches above the row `settled`. */
export interface Postprocessor {
  add(shapes: Iterable<ShapeOrSpan>, settled: number): Iterable<ShapeOrSpan>;
  finish(): Iterable<ShapeOrSpan>;
}

/** Parts shapes, buffers them and fills their holes. Then it extracts centerlines, or simplifies and regularizes. */
export function createPostprocessor(settings: ShapeSettings, frame: PixelFrame, outlines?: Outlines): Postprocessor {
  const steps = outlines ? buildSteps(settings, frame, outlines) : [];
  function add(shapes: Iterable<ShapeOrSpan>, settled: number): Iterable<ShapeOrSpan> {
    if (steps.length === 0) return shapes;
    return runSteps(steps, { shapes: [...expandSpans(shapes)], settled }).shapes;
  }
  return { add, finish: () => add([], Infinity) };
}

const runSteps = (steps: ShapeStep[], first: ShapeBatch) => steps.reduce((shapeBatch, step) => step(shapeBatch), first);

function buildSteps(settings: ShapeSettings, frame: PixelFrame, outlines: Outlines): ShapeStep[] {
  if (outlines === "boxes") return buildBoxSteps(settings, frame);
  if (outlines === "shared") return buildOutlineSteps(settings, frame, true);
  // Outlines that no longer overlap are regions like any others.
  if (settings.disjoint) return [...makeDisjoint(), ...buildOutlineSteps(settings, frame, true)];
  if (outlines === "separate") return buildOutlineSteps(settings, frame, false);
  return byClass(settings.classes, () => buildOutlineSteps(settings, frame, true));
}

/** For multi-label regions, which may overlap: each class is post-processed independently. */
function byClass(classes: Class[], build: () => ShapeStep[]): ShapeStep[] {
  const chains = classes.map(({ value }) => ({ value, steps: build() })).filter(({ steps }) => steps.length > 0);
  const runAll: ShapeStep = ({ shapes, settled }) => {
    const done = chains.map(({ value, steps }) =>
      runSteps(steps, { shapes: shapes.filter(({ classValue }) => classValue === value), settled }),
    );
    return { shapes: done.flatMap((own) => own.shapes), settled: Math.min(...done.map((own) => own.settled)) };
  };
  return chains.length > 0 ? [runAll] : [];
}

/** Boxes grow whatever their neighbours, so they are parted afterwards. Only a cut can cost one its right angles. */
function buildBoxSteps(settings: ShapeSettings, frame: PixelFrame): ShapeStep[] {
  const { grow = 0, simplify: tolerance = 0, disjoint } = settings;
  const { metres } = frame;
  const asLines = settings.geometry === "line";
  const steps = grow > 0 && !asLines ? [bufferObjects(grow, frame)] : [];
  if (disjoint) steps.push(...makeDisjoint());
  if (asLines) return [...steps, each((shape) => toCenterlines(shape, tolerance, frame))];
  if (!settings.regularize) return steps;
  const minArea = toPixelArea(settings.minArea, frame);
  const squaring = { metres, getOriginal: (shape: Shape) => shape, mayOverlap: false, minArea };
  if (disjoint) steps.push(...regularizeShapes(squaring), keepParts(Infinity));
  return [...steps, each((shape) => markSquared(shape, true, metres))];
}

function buildOutlineSteps(settings: ShapeSettings, frame: PixelFrame, areRegions: boolean): ShapeStep[] {
  const { grow = 0, fillHoles = 0, simplify: tolerance = 0 } = settings;
  const { metres } = frame;
  const asLines = settings.geometry === "line";
  const trims = areRegions && overhangs(frame);
  const trim = (shape: Shape) => (trims ? trimToImagery(shape, frame) : shape);
  const steps: ShapeStep[] = [];
  // A buffered road has the same centerline.
  if (grow > 0 && !asLines) steps.push((areRegions ? bufferRegions : bufferObjects)(grow, frame));
  if (fillHoles > 0) {
    const pixels = toPixelArea(fillHoles, frame);
    steps.push(areRegions ? fillRegions(pixels) : each((shape) => fillObject(shape, pixels)));
  }
  if (asLines) return [...steps, each((shape) => toCenterlines(shape, tolerance, frame).map(trim))];

  const minArea = toPixelArea(settings.minArea, frame);
  if (minArea > 0 && !areRegions) steps.push(keepParts(minArea));

  // Regularization fits the original outline. The simplified one is its fallback.
  const originals = new WeakMap<Shape, Shape>();
  const replace = (shape: Shape, simplified: Shape) => {
    const trimmed = trim(simplified);
    if (settings.regularize) originals.set(trimmed, trim(shape));
    return trimmed;
  };
  if (tolerance > 0 && areRegions) {
    const reshape = (shapes: Shape[], neighbours: Shape[]) =>
      simplify(shapes, neighbours, tolerance, frame).map((simplified, at) => replace(shapes[at], simplified));
    steps.push(withNeighbours(Math.min(frame.height, tolerance / metres[1]) + 1, reshape));
  } else if (tolerance > 0) {
    steps.push(each((shape) => replace(shape, simplifyObject(shape, tolerance, frame))));
  } else if (trims) {
    steps.push(each(trim));
  }

  const squared = new WeakSet<Path[]>();
  const getOriginal = (shape: Shape) => originals.get(shape) ?? shape;
  if (settings.regularize)
    steps.push(...regularizeShapes({ metres, getOriginal, mayOverlap: !areRegions, minArea }, squared));
  // Parts may have shrunk or split since.
  const leastPart = settings.disjoint ? Infinity : minArea;
  if (leastPart > 0 && (tolerance > 0 || settings.regularize)) steps.push(keepParts(leastPart));
  const hasWalls = (shape: Shape) => isBox(shape) || shape.parts.every((polygon) => squared.has(polygon));
  if (settings.regularize) steps.push(each((shape) => markSquared(shape, hasWalls(shape), metres)));
  return steps;
}

const toPixelArea = (area: number | undefined, { metres }: PixelFrame) => (area ?? 0) / (metres[0] * metres[1]);

/** Drops parts of under `area` pixels. The largest stays, to be judged on the ellipsoid as any lone polygon is. */
const keepParts = (area: number) => each((shape) => ({ ...shape, parts: dropSpecks(shape.parts, area) }));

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
