// Polygons whose edges all follow the axes. They are overlaid on the grid of their own coordinates, which is exact:
// a general overlay would round them, and two neighbours' walls would no longer be one line.

import { memoizeWeakly } from "../../base/memoize.js";
import { boxToRing, listEdges } from "../../geometry/edges.js";
import { type Box, type Path, signedArea } from "../../geometry/plane.js";
import { polygonizeLabels } from "../polygonize/polygonize.js";
import { findLargest } from "../postprocess/parts.js";

/** An edge of a ring that has its interior on the right, with y down. */
export interface Side {
  /** The axis that it crosses, at `offset`. */
  axis: number;
  offset: number;
  /** Whether the outside is at higher (1) or lower (-1) offsets. */
  outward: number;
  /** Its ends on the other axis, the lower first. */
  from: number;
  to: number;
}

export function listSides(ring: Path): Side[] {
  return listEdges(ring, true).map(([x0, y0, x1, y1]) =>
    x0 === x1
      ? { axis: 0, offset: x0, outward: Math.sign(y1 - y0), from: Math.min(y0, y1), to: Math.max(y0, y1) }
      : { axis: 1, offset: y0, outward: Math.sign(x0 - x1), from: Math.min(x0, x1), to: Math.max(x0, x1) },
  );
}

/** The ring that consecutive sides enclose. */
export function joinSides(sides: Pick<Side, "axis" | "offset">[]): Path {
  const corners = sides.flatMap(({ axis, offset }, at) => {
    const before = sides[(at || sides.length) - 1].offset;
    return axis === 0 ? [offset, before] : [before, offset];
  });
  return Float64Array.from(corners);
}

/** The box that a side passes over on its way to another offset. */
export function sweepSide({ axis, offset, from, to }: Side, target: number): Box {
  const [low, high] = [Math.min(offset, target), Math.max(offset, target)];
  return axis === 0 ? [low, from, high, to] : [from, low, to, high];
}

/** The lines through all corners, and a 1 for each cell between them that the rings wind around positively. */
function fillGrid(rings: Path[]) {
  const [xs, ys] = [0, 1].map((axis) => {
    const lines = new Set<number>();
    for (const ring of rings) for (let at = axis; at < ring.length; at += 2) lines.add(ring[at]);
    return [...lines].sort((a, b) => a - b);
  });
  const [width, height] = [xs.length, ys.length];
  const steps = new Int32Array(width * height);
  for (const { axis, offset, outward, from, to } of rings.flatMap(listSides)) {
    if (axis === 1) continue;
    const column = xs.indexOf(offset);
    for (let row = ys.indexOf(from); ys[row] < to; row++) steps[row * width + column] -= outward;
  }
  const cells = new Uint8Array(steps.length);
  for (let at = 0, winding = 0; at < steps.length; at++) {
    winding += steps[at];
    cells[at] = winding > 0 ? 1 : 0;
  }
  return { xs, ys, cells, window: { x: 0, y: 0, width, height } };
}

/** The largest valid polygon within rings, which may cross and fold, and outside boxes. */
export function subtractBoxes(rings: Path[], boxes: Box[]): Path[] | undefined {
  const holes = boxes.map(([left, top, right, bottom]) => boxToRing([right, top, left, bottom]));
  const { xs, ys, cells, window } = fillGrid([...rings, ...holes]);
  const parts = polygonizeLabels(cells, window).map((polygon) =>
    polygon.map((ring) => ring.map((line, at) => (at % 2 ? ys : xs)[line])),
  );
  return parts.length > 0 ? findLargest(parts) : undefined;
}

/** Boxes that tile a polygon. */
export const splitIntoBoxes = memoizeWeakly((rings: Path[]): Box[] => {
  const { xs, ys, cells } = fillGrid(rings);
  const boxes: Box[] = [];
  for (let row = 0; row < ys.length; row++) {
    const line = cells.subarray(row * xs.length, (row + 1) * xs.length);
    for (let start = line.indexOf(1), end = 0; start >= 0; start = line.indexOf(1, end)) {
      end = line.indexOf(0, start);
      boxes.push([xs[start], ys[row], xs[end], ys[row + 1]]);
    }
  }
  return boxes;
});

/** The boxes whose removal takes a step out of an outline: each moves a side in, level with the next but one. */
export function listSteps(rings: Path[]): { box: Box; depth: number; length: number }[] {
  return rings.flatMap((ring) => {
    const sides = listSides(ring);
    return sides.flatMap((side, at) => {
      const levels = [2, sides.length - 2].map((ahead) => sides[(at + ahead) % sides.length]);
      const measureDepth = ({ offset }: Side) => (side.offset - offset) * side.outward;
      const [level] = levels
        .filter((other) => measureDepth(other) > 0)
        .sort((a, b) => measureDepth(a) - measureDepth(b));
      if (!level || (sides.length === 4 && signedArea(ring) > 0)) return [];
      return { box: sweepSide(side, level.offset), depth: measureDepth(level), length: side.to - side.from };
    });
  });
}

/** The boxes where a polygon is thinner than `width`, between two of its sides. */
export function listNecks(rings: Path[], width: number): Box[] {
  const sides = rings.flatMap(listSides);
  return sides.flatMap((near) =>
    sides.flatMap((far) => {
      const thickness = far.offset - near.offset;
      if (near.axis !== far.axis || near.outward >= far.outward || thickness <= 0 || thickness >= width) return [];
      const [from, to] = [Math.max(near.from, far.from), Math.min(near.to, far.to)];
      return from < to ? [sweepSide({ ...near, from, to }, far.offset)] : [];
    }),
  );
}
