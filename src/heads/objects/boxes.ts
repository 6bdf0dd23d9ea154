// Overlaps of boxes. Clipping one rectangle by another takes a few lines, and a polygon library far longer a pair.
import Flatbush from "flatbush";
import type { Window } from "../../geo/grid.js";

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A box that may be oriented. Then its sides bound `corners`, which run clockwise on the screen. */
export interface Figure extends Box {
  corners?: number[];
}

export function boxOf({ x, y, width, height }: Window): Box {
  return { left: x, top: y, right: x + width, bottom: y + height };
}

export function common(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function around(boxes: Box[]): Box {
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom } of boxes) {
    bounds.left = Math.min(bounds.left, left);
    bounds.top = Math.min(bounds.top, top);
    bounds.right = Math.max(bounds.right, right);
    bounds.bottom = Math.max(bounds.bottom, bottom);
  }
  return bounds;
}

export function areaOf({ left, top, right, bottom }: Box): number {
  return Math.max(right - left, 0) * Math.max(bottom - top, 0);
}

export function cornersOf({ left, top, right, bottom }: Box): number[] {
  return [left, top, right, top, right, bottom, left, bottom];
}

export function boundsOf(points: number[]): Box {
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (let at = 0; at < points.length; at += 2) {
    bounds.left = Math.min(bounds.left, points[at]);
    bounds.top = Math.min(bounds.top, points[at + 1]);
    bounds.right = Math.max(bounds.right, points[at]);
    bounds.bottom = Math.max(bounds.bottom, points[at + 1]);
  }
  return bounds;
}

/** Points turned clockwise about (x, y). */
export function turn(points: number[], angle: number, x = 0, y = 0): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned: number[] = [];
  for (let at = 0; at < points.length; at += 2) {
    const dx = points[at] - x;
    const dy = points[at + 1] - y;
    turned.push(x + dx * cos - dy * sin, y + dx * sin + dy * cos);
  }
  return turned;
}

export function ringArea(ring: number[]): number {
  let sum = 0;
  for (let at = 4; at < ring.length; at += 2) {
    sum += (ring[at - 2] - ring[0]) * (ring[at + 1] - ring[1]) - (ring[at] - ring[0]) * (ring[at - 1] - ring[1]);
  }
  return sum / 2;
}

/** What lies inside both of two convex rings (Sutherland and Hodgman). */
export function clipRing(subject: number[], clip: number[]): number[] {
  if (clip.length === 0) return clip;
  let ring = subject;
  for (let edge = 0, start = clip.length - 2; edge < clip.length; start = edge, edge += 2) {
    const dx = clip[edge] - clip[start];
    const dy = clip[edge + 1] - clip[start + 1];
    const kept: number[] = [];
    for (let to = 0, from = ring.length - 2; to < ring.length; from = to, to += 2) {
      const before = dx * (ring[from + 1] - clip[start + 1]) - dy * (ring[from] - clip[start]);
      const after = dx * (ring[to + 1] - clip[start + 1]) - dy * (ring[to] - clip[start]);
      if (before * after < 0) {
        const share = before / (before - after);
        kept.push(
          ring[from] + share * (ring[to] - ring[from]),
          ring[from + 1] + share * (ring[to + 1] - ring[from + 1]),
        );
      }
      if (after >= 0) kept.push(ring[to], ring[to + 1]);
    }
    ring = kept;
  }
  return ring;
}

/** Intersection over union, from the area in both and the area of each. */
export function iouOf(both: number, a: number, b: number): number {
  return both > 0 ? both / (a + b - both) : 0;
}

/** The IoU of two figures, or of their parts inside a box. */
export function overlap(a: Figure, b: Figure, within?: Box): number {
  if (!a.corners || !b.corners) {
    const first = within ? common(a, within) : a;
    const second = within ? common(b, within) : b;
    return iouOf(areaOf(common(first, second)), areaOf(first), areaOf(second));
  }
  const first = within ? clipRing(a.corners, cornersOf(within)) : a.corners;
  const second = within ? clipRing(b.corners, cornersOf(within)) : b.corners;
  return iouOf(ringArea(clipRing(first, b.corners)), ringArea(first), ringArea(second));
}

/** Calls `visit` with the position of each box that touches the one given. */
export function indexBoxes(boxes: Box[]): (near: Box, visit: (position: number) => void) => void {
  const index = new Flatbush(boxes.length);
  for (const { left, top, right, bottom } of boxes) index.add(left, top, right, bottom);
  index.finish();
  return ({ left, top, right, bottom }, visit) => {
    index.search(left, top, right, bottom, (position) => {
      visit(position);
      return false;
    });
  };
}

/** Splits a list by class, keeping its order. */
export function byClass<T extends { classValue: number }>(list: T[]): T[][] {
  const groups = new Map<number, T[]>();
  for (const entry of list) {
    const group = groups.get(entry.classValue);
    if (group) group.push(entry);
    else groups.set(entry.classValue, [entry]);
  }
  return [...groups.values()];
}
