// A detector's boxes, upright or oriented, and their IoU. By hand, because a general polygon library takes far longer
// for each pair. They are not `Box` tuples, since a detection has these four fields itself, in resume folders too.

import { measureBox } from "./plane.js";
import type { Window } from "./window.js";

export interface PixelBox {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A box that may be oriented. Then its sides bound `corners`, which run clockwise on the screen. */
export interface DetectionBox extends PixelBox {
  corners?: number[];
}

export function toPixelBox({ x, y, width, height }: Window): PixelBox {
  return { left: x, top: y, right: x + width, bottom: y + height };
}

export function intersectBoxes(a: PixelBox, b: PixelBox): PixelBox {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function encloseBoxes(boxes: PixelBox[]): PixelBox {
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom } of boxes) {
    bounds.left = Math.min(bounds.left, left);
    bounds.top = Math.min(bounds.top, top);
    bounds.right = Math.max(bounds.right, right);
    bounds.bottom = Math.max(bounds.bottom, bottom);
  }
  return bounds;
}

export function growBox({ left, top, right, bottom }: PixelBox, margin: number): PixelBox {
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export function boxArea({ left, top, right, bottom }: PixelBox): number {
  return Math.max(right - left, 0) * Math.max(bottom - top, 0);
}

export function toCorners({ left, top, right, bottom }: PixelBox): number[] {
  return [left, top, right, top, right, bottom, left, bottom];
}

export function boundCorners(points: number[]): PixelBox {
  const [left, top, right, bottom] = measureBox([new Float64Array(points)]);
  return { left, top, right, bottom };
}

/** Points rotated clockwise about (x, y). */
export function rotatePoints(points: number[], angle: number, x = 0, y = 0): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned: number[] = [];
  for (let at = 0; at < points.length; at += 2) {
    const dx = points[at] - x;
    const dy = points[at + 1] - y;
    turned.push(x + dx * cos - dy * sin, y + dx * sin + dy * cos);
  }
  return turned;
}

// NMS clips thousands of pairs a tile, so the intermediate rings are reused.
const SCRATCH = [new Float64Array(128), new Float64Array(128)];

/** The area of the intersection of convex rings, by Sutherland-Hodgman clipping. */
export function intersectionArea(subject: number[], ...clips: number[][]): number {
  let ring = SCRATCH[0];
  let kept = SCRATCH[1];
  let length = subject.length;
  for (let at = 0; at < length; at++) ring[at] = subject[at];
  for (const clip of clips) {
    for (let end = 0; end < clip.length; end += 2) {
      length = clipToEdge(clip, end, ring, length, kept);
      const spent = ring;
      ring = kept;
      kept = spent;
    }
  }
  let sum = 0;
  for (let at = 4; at < length; at += 2) {
    sum += (ring[at - 2] - ring[0]) * (ring[at + 1] - ring[1]) - (ring[at] - ring[0]) * (ring[at - 1] - ring[1]);
  }
  return sum / 2;
}

/** Writes the part of a ring that lies right of the edge of `clip` that ends at `end` into `kept`. Gives its length. */
function clipToEdge(clip: number[], end: number, ring: Float64Array, length: number, kept: Float64Array): number {
  const start = (end || clip.length) - 2;
  const x = clip[start];
  const y = clip[start + 1];
  const dx = clip[end] - x;
  const dy = clip[end + 1] - y;
  let count = 0;
  for (let to = 0, from = length - 2; to < length; from = to, to += 2) {
    const before = dx * (ring[from + 1] - y) - dy * (ring[from] - x);
    const after = dx * (ring[to + 1] - y) - dy * (ring[to] - x);
    if (before * after < 0) {
      const share = before / (before - after);
      kept[count++] = ring[from] + share * (ring[to] - ring[from]);
      kept[count++] = ring[from + 1] + share * (ring[to + 1] - ring[from + 1]);
    }
    if (after >= 0) {
      kept[count++] = ring[to];
      kept[count++] = ring[to + 1];
    }
  }
  return count;
}

/** Intersection over union, from the area in both and the area of each. */
export function toIou(both: number, a: number, b: number): number {
  return both > 0 ? both / (a + b - both) : 0;
}

/** The IoU of two boxes, or of their parts inside `within`. */
export function boxIou(a: DetectionBox, b: DetectionBox, within?: PixelBox): number {
  if (!a.corners || !b.corners) {
    const first = within ? intersectBoxes(a, within) : a;
    const second = within ? intersectBoxes(b, within) : b;
    return toIou(boxArea(intersectBoxes(first, second)), boxArea(first), boxArea(second));
  }
  const window = within ? [toCorners(within)] : [];
  const both = intersectionArea(a.corners, b.corners, ...window);
  return toIou(both, intersectionArea(a.corners, ...window), intersectionArea(b.corners, ...window));
}
