import { InferError } from "../errors.js";
import { signedArea } from "../geo/plane.js";
import { type Brush, brushOf, dilate } from "./dilate.js";
import { withNeighbours } from "./neighbours.js";
import { encloses } from "./predicates.js";
import { type Frame, isBox, type Path, type Shape, type Step, SUBPIXELS } from "./shape.js";

const MAX_GROW_PIXELS = 1024;

/** Widens regions by `distance` metres, or until they meet their neighbours half way. */
export function growRegions(distance: number, frame: Frame): Step {
  const brush = checkedBrush(distance, frame);
  return withNeighbours((2 * brush.y) / SUBPIXELS + 2, (shapes, neighbours) =>
    dilate(shapes, neighbours, brush, frame).map((polygons, at) => {
      // A sliver between two neighbours can come adrift. The region itself holds its own first pixel.
      const [x, y] = shapes[at].parts[0][0];
      const parts = polygons.length > 1 ? polygons.filter(([outer]) => encloses(outer, x + 0.5, y + 0.5)) : polygons;
      return { ...shapes[at], parts };
    }),
  );
}

/** Widens each object on its own, since objects may overlap. A box stays a box. */
export function growObjects(distance: number, frame: Frame): (shape: Shape) => Shape {
  const brush = checkedBrush(distance, frame);
  return (shape) => {
    if (isBox(shape)) return { ...shape, parts: [[growBox(shape.parts[0][0], distance, frame)]] };
    const [parts] = dilate([shape], [], brush, frame);
    return parts.length > 0 ? { ...shape, parts } : shape;
  };
}

function checkedBrush(distance: number, { metres }: Frame): Brush {
  const most = MAX_GROW_PIXELS * Math.min(...metres);
  if (distance <= most) return brushOf(distance, metres);
  const limit = `${Number(most.toPrecision(3))} m (${MAX_GROW_PIXELS} pixels)`;
  throw new InferError("option", `--grow is ${distance} m; expected at most ${limit}.`, {
    hint: "Give a smaller distance, in metres, or a coarser --resolution.",
  });
}

/** Moves each side out. An upright box ends at the scene's edge. */
function growBox(box: Path, distance: number, { width, height, metres }: Frame): Path {
  const outward = Math.sign(signedArea(box));
  if (outward === 0) return box;
  const normals = [0, 2, 4, 6].map((at) => {
    const dx = (box[(at + 2) % 8] - box[at]) * metres[0];
    const dy = (box[(at + 3) % 8] - box[at + 1]) * metres[1];
    return [dy, -dx].map((part) => (outward * part) / Math.hypot(dx, dy));
  });
  const isUpright = normals.every(([x, y]) => x === 0 || y === 0);
  return box.map((value, at) => {
    const [before, after, axis] = [normals[((at >> 1) + 3) % 4], normals[at >> 1], at % 2];
    const mitre = (before[axis] + after[axis]) / (1 + before[0] * after[0] + before[1] * after[1]);
    const moved = value + (distance * mitre) / metres[axis];
    return isUpright ? Math.max(0, Math.min(axis ? height : width, moved)) : moved;
  });
}
