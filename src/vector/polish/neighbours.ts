import { boxOf, countVertices } from "../../geo/plane.js";
import type { Shape, Step } from "../shape.js";

interface Held {
  shape: Shape;
  top: number;
  bottom: number;
  size: number;
  /** Already emitted, and kept only as a neighbour. */
  gone: boolean;
}

/** A batch waits while its neighbours are this many times its size, so that a huge one is not read again and again. */
const MOST_NEIGHBOURS = 4;

/**
 * A step that holds each shape back until every shape within `margin` rows of it has come. `reshape` sees those
 * neighbours unchanged, whether or not they have been emitted since, and moves no outline by more than `margin`.
 */
export function withNeighbours(margin: number, reshape: (shapes: Shape[], neighbours: Shape[]) => Shape[]): Step {
  let held: Held[] = [];
  let lastSettled = -Infinity;
  let firstWaiting = -Infinity;

  function letGo(settled: number): Shape[] {
    const isReady = ({ gone, bottom }: Held) => !gone && bottom + margin < settled;
    const ready = held.filter(isReady);
    if (ready.length === 0) return [];
    const from = ready.reduce((row, { top }) => Math.min(row, top), Infinity) - margin;
    const to = ready.reduce((row, { bottom }) => Math.max(row, bottom), -Infinity) + margin;
    const near = held.filter((entry) => !isReady(entry) && entry.bottom >= from && entry.top <= to);
    if (settled < Infinity && sizeOf(near) > MOST_NEIGHBOURS * sizeOf(ready)) return [];
    for (const entry of ready) entry.gone = true;
    return reshape(shapesOf(ready), shapesOf(near));
  }

  return ({ shapes, settled }) => {
    for (const shape of shapes) {
      const rings = shape.parts.flat();
      const [, top, , bottom] = boxOf(rings);
      held.push({ shape, top, bottom, size: countVertices(rings), gone: false });
    }
    if (settled <= lastSettled) return { shapes: [], settled: firstWaiting - margin };
    lastSettled = settled;
    const done = letGo(settled);
    firstWaiting = held.reduce((row, { gone, top }) => (gone ? row : Math.min(row, top)), settled);
    held = held.filter(({ bottom }) => bottom + margin >= firstWaiting);
    return { shapes: done, settled: firstWaiting - margin };
  };
}

const sizeOf = (entries: Held[]) => entries.reduce((total, { size }) => total + size, 0);
const shapesOf = (entries: Held[]) => entries.map(({ shape }) => shape);
