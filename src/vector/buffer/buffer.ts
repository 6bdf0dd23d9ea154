import { clamp, significant } from "../../base/numbers.js";
import { InferError } from "../../errors.js";
import { ringContains } from "../../geometry/edges.js";
import { type Path, signedArea } from "../../geometry/plane.js";
import { withNeighbours } from "../postprocess/neighbours.js";
import { isBox, type PixelFrame, type Shape, type ShapeStep, SUBPIXELS } from "../shape.js";
import { createKernel, type DilationKernel, dilate } from "./dilate.js";
import { indexObstacles } from "./obstacles.js";

const MAX_GROW_PIXELS = 1024;

/** Buffers regions by `distance` metres, or until they meet their neighbours half way. */
export function bufferRegions(distance: number, frame: PixelFrame): ShapeStep {
  const kernel = createCheckedKernel(distance, frame);
  return withNeighbours((2 * kernel.y) / SUBPIXELS + 2, (shapes, neighbours) =>
    dilate(shapes, neighbours, kernel, frame).map((polygons, at) => withoutSlivers(shapes[at], polygons)),
  );
}

/** A sliver between two neighbours can become detached. A real part contains the first pixel of an original one. */
function withoutSlivers(shape: Shape, polygons: Path[][]): Shape {
  const isAttached = ([outer]: Path[]) => shape.parts.some(([[x, y]]) => ringContains(outer, x + 0.5, y + 0.5));
  const parts = polygons.length > 1 ? polygons.filter(isAttached) : polygons;
  return parts.length > 0 ? { ...shape, parts } : shape;
}

/** Buffers objects. An outline stops half way to another of its class. A box stays a box, and ignores neighbours. */
export function bufferObjects(distance: number, frame: PixelFrame): ShapeStep {
  const kernel = createCheckedKernel(distance, frame);
  const margin = Math.ceil((2 * Math.max(kernel.x, kernel.y)) / SUBPIXELS) + 2;
  const bufferOutlines = withNeighbours(margin, (shapes, neighbours) => {
    const findObstacles = indexObstacles(shapes.concat(neighbours), margin);
    return shapes.map((shape) => withoutSlivers(shape, dilate([shape], findObstacles(shape), kernel, frame)[0]));
  });
  return ({ shapes, settled }) => {
    const boxes = shapes.filter(isBox).map((shape) => bufferBox(shape, distance, frame));
    const outlines = bufferOutlines({ shapes: shapes.filter((shape) => !isBox(shape)), settled });
    return { ...outlines, shapes: [...boxes, ...outlines.shapes] };
  };
}

function createCheckedKernel(distance: number, { metres }: PixelFrame): DilationKernel {
  const most = MAX_GROW_PIXELS * Math.min(...metres);
  if (distance <= most) return createKernel(distance, metres);
  const limit = `${significant(most, 3)} m (${MAX_GROW_PIXELS} pixels)`;
  throw new InferError("option", `--grow is ${distance} m; expected at most ${limit}.`, {
    hint: "Give a smaller distance, in metres, or a coarser --resolution.",
  });
}

/** A buffer with mitre joins. An axis-aligned box is clipped to the scene. */
function bufferBox(shape: Shape, distance: number, { width, height, metres }: PixelFrame): Shape {
  const [[box]] = shape.parts;
  const outward = Math.sign(signedArea(box));
  if (outward === 0) return shape;
  const normals = [0, 2, 4, 6].map((at) => {
    const dx = (box[(at + 2) % 8] - box[at]) * metres[0];
    const dy = (box[(at + 3) % 8] - box[at + 1]) * metres[1];
    return [dy, -dx].map((part) => (outward * part) / Math.hypot(dx, dy));
  });
  const isUpright = normals.every(([x, y]) => x === 0 || y === 0);
  const ring = box.map((value, at) => {
    const [before, after, axis] = [normals[((at >> 1) + 3) % 4], normals[at >> 1], at % 2];
    const mitre = (before[axis] + after[axis]) / (1 + before[0] * after[0] + before[1] * after[1]);
    const moved = value + (distance * mitre) / metres[axis];
    return isUpright ? clamp(moved, 0, axis ? height : width) : moved;
  });
  return { ...shape, parts: [[ring]] };
}
