import { type Edge, encloses, scanEdges } from "./edges.js";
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

/** Whether two edges cross properly: each has its ends on opposite sides of the other. */
export const edgesCross = (a: Edge, b: Edge): boolean => straddles(a, b) && straddles(b, a);

function straddles([ax, ay, bx, by]: Edge, [cx, cy, dx, dy]: Edge): boolean {
  return orient(ax, ay, bx, by, cx, cy) * orient(ax, ay, bx, by, dx, dy) < 0;
}

export const ringContains = (ring: Path, x: number, y: number): boolean => encloses(scanEdges([ring], true), x, y);
