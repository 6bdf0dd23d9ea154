import { countVertices, measureBox } from "../../geometry/plane.js";
import type { Shape, ShapeStep } from "../shape.js";

interface PendingShape {
  shape: Shape;
  top: number;
  bottom: number;
  size: number;
  /** Already emitted, and kept only as a neighbour. */
  released: boolean;
}

/** A batch waits while its neighbours are this many times its size, so that a huge one is not read again and again. */
const MAX_NEIGHBOUR_RATIO = 4;

/**
 * A step that holds each shape back until every shape within `margin` rows of it has come. `reshape` sees those
 * neighbours unchanged, whether or not they have been emitted since, and moves no outline by more than `margin`.
 * A shape waits as if it ended on the row that `roundBottom` gives, so those with the same one come together.
 */
export function withNeighbours(
  margin: number,
  reshape: (shapes: Shape[], neighbours: Shape[]) => Shape[],
  roundBottom = (row: number) => row,
): ShapeStep {
  let pending: PendingShape[] = [];
  let lastSettled = -Infinity;
  let firstWaiting = -Infinity;

  function release(settled: number): Shape[] {
    const isReady = ({ released, bottom }: PendingShape) => !released && roundBottom(bottom) + margin < settled;
    const ready = pending.filter(isReady);
    if (ready.length === 0) return [];
    const from = ready.reduce((row, { top }) => Math.min(row, top), Infinity) - margin;
    const to = ready.reduce((row, { bottom }) => Math.max(row, bottom), -Infinity) + margin;
    const near = pending.filter((entry) => !isReady(entry) && entry.bottom >= from && entry.top <= to);
    if (settled < Infinity && sumVertices(near) > MAX_NEIGHBOUR_RATIO * sumVertices(ready)) return [];
    for (const entry of ready) entry.released = true;
    return reshape(getShapes(ready), getShapes(near));
  }

  return ({ shapes, settled }) => {
    for (const shape of shapes) {
      const rings = shape.parts.flat();
      const [, top, , bottom] = measureBox(rings);
      pending.push({ shape, top, bottom, size: countVertices(rings), released: false });
    }
    if (settled <= lastSettled) return { shapes: [], settled: firstWaiting - margin };
    lastSettled = settled;
    const done = release(settled);
    firstWaiting = pending.reduce((row, { released, top }) => (released ? row : Math.min(row, top)), settled);
    pending = pending.filter(({ bottom }) => bottom + margin >= firstWaiting);
    return { shapes: done, settled: firstWaiting - margin };
  };
}

const sumVertices = (entries: PendingShape[]) => entries.reduce((total, { size }) => total + size, 0);
const getShapes = (entries: PendingShape[]) => entries.map(({ shape }) => shape);
