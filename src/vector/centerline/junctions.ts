import { sumAll } from "../../base/numbers.js";
import type { Point } from "../../geometry/plane.js";
import { getCentre, type MedialAxis, nodeDistance } from "./medial-axis.js";

/** One or more forks of the axis that stand for the same crossing. */
export interface Junction {
  forks: number[];
  centre: Point;
  radius: number;
}

/** A point, and a direction of length 1. */
export interface Ray {
  x: number;
  y: number;
  dx: number;
  dy: number;
}

/** In sums of their radii: how far apart the forks of one crossing can be. Slanted crossings need this. */
const MAX_APART = 1.25;
/** In pixels: forks this close are always one. */
const SAME_PLACE = 0.5;
/** Enough for eight roads, and few enough that a fine mesh is not drawn into one point. */
const MAX_FORKS = 6;
/** In radii: how far from its centre a junction may move to be in line with its branches. */
const MAX_SHIFT = 0.6;
/** The ridge term that pulls it to its centre, where one branch weighs 1. It decides when all are parallel. */
const ANCHOR = 0.01;

/** The axis only forks in three, so a crossroads is two forks close together. Gives each fork's junction. */
export function mergeJunctions(axis: MedialAxis, branches: number[][], degrees: Uint8Array) {
  const junctions = new Map<number, Junction>();
  const gather = (forks: number[]) => {
    const mean = (getValue: (fork: number) => number) => sumAll(forks.map(getValue)) / forks.length;
    const centre: Point = [mean((fork) => getCentre(axis, fork)[0]), mean((fork) => getCentre(axis, fork)[1])];
    const junction = { forks, centre, radius: mean((fork) => axis.radii[fork]) };
    for (const fork of forks) junctions.set(fork, junction);
  };
  for (let node = 0; node < degrees.length; node++) if (degrees[node] === 3) gather([node]);

  const links = branches.map((branch) => ({
    branch,
    length: branch.reduce((sum, node, at) => sum + nodeDistance(axis, node, branch[Math.max(0, at - 1)]), 0),
  }));
  const merged = new Set<number[]>();
  for (const { branch, length } of links.sort((a, b) => a.length - b.length)) {
    const [a, b] = [junctions.get(branch[0]), junctions.get(branch[branch.length - 1])];
    if (!a || !b || a === b) continue;
    const apart = Math.max(length, Math.hypot(a.centre[0] - b.centre[0], a.centre[1] - b.centre[1]));
    const isRoom = a.forks.length + b.forks.length <= MAX_FORKS;
    if (apart >= (isRoom ? MAX_APART * (a.radius + b.radius) : SAME_PLACE)) continue;
    gather([...a.forks, ...b.forks]);
    merged.add(branch);
  }
  return { junctions, branches: branches.filter((branch) => !merged.has(branch)) };
}

/** The point nearest to the lines of all the rays, by least squares, so that a road runs straight past a side road. */
export function meetingPoint({ centre, radius }: Junction, rays: Ray[]): Point {
  let [xx, xy, yy, pullX, pullY] = [ANCHOR, 0, ANCHOR, 0, 0];
  for (const { x, y, dx, dy } of rays) {
    const offset = (x - centre[0]) * dy - (y - centre[1]) * dx;
    xx += dy * dy;
    xy -= dx * dy;
    yy += dx * dx;
    pullX += offset * dy;
    pullY -= offset * dx;
  }
  const determinant = xx * yy - xy * xy;
  const [x, y] = [(pullX * yy - pullY * xy) / determinant, (pullY * xx - pullX * xy) / determinant];
  return Math.hypot(x, y) <= MAX_SHIFT * radius ? [centre[0] + x, centre[1] + y] : centre;
}
