import { type Edge, type EdgeIndex, projectOnEdge } from "./edges.js";
import type { Path } from "./plane.js";

/**
 * In pixels. Coordinates are written to a hundredth of a pixel, so a vertex that is nearer than this to an edge could
 * end up across it.
 */
export const CLEARANCE = 0.02;

/** The orientation test: positive when (x, y) is to the right of the line from a to b, with y down. */
export function orient(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}

/** Whether the ends of the second edge lie on opposite sides of the line through the first. */
export function straddles([ax, ay, bx, by]: Edge, [cx, cy, dx, dy]: Edge): boolean {
  return orient(ax, ay, bx, by, cx, cy) * orient(ax, ay, bx, by, dx, dy) < 0;
}

/** The squared distance from the point (x, y) to the segment from a to b. */
export function squaredDistance(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  const along = projectOnEdge(x, y, ax, ay, bx, by);
  return (x - ax - along * (bx - ax)) ** 2 + (y - ay - along * (by - ay)) ** 2;
}

/** Whether the segment from a to b passes to the left of (x, y). A ring contains the point if an odd number do. */
export function passesLeft(ax: number, ay: number, bx: number, by: number, x: number, y: number): boolean {
  return ay > y !== by > y && orient(ax, ay, bx, by, x, y) > 0 === by < ay;
}

/** Point in polygon, by the even-odd rule. */
export function edgesContain(edgeIndex: EdgeIndex, x: number, y: number): boolean {
  let inside = false;
  edgeIndex([-Infinity, y, x, y], (x0, y0, x1, y1) => {
    if (passesLeft(x0, y0, x1, y1, x, y)) inside = !inside;
  });
  return inside;
}

export function ringContains(ring: Path, x: number, y: number): boolean {
  let inside = false;
  for (let at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
    if (passesLeft(ring[before], ring[before + 1], ring[at], ring[at + 1], x, y)) inside = !inside;
  }
  return inside;
}
