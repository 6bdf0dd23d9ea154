// The medial axis bends near junctions and veers into a corner at each end. So only the body of each branch is kept,
// smoothed, and its ends are redrawn: straight on to the boundary, or to where the branches converge.

import { sumAll } from "../../base/numbers.js";
import { buildEdgeTree, type EdgeTree, orient } from "../../geometry/edges.js";
import { type Path, type Point, polygonArea, ringLength, signedArea } from "../../geometry/plane.js";
import { douglasPeucker, toKeptPath } from "../simplify/douglas-peucker.js";
import { findBranches } from "./branches.js";
import { type Junction, meetingPoint, mergeJunctions, type Ray } from "./junctions.js";
import { computeMedialAxis, getCentre, type MedialAxis, nodeDistance } from "./medial-axis.js";

/** Lines are always simplified by this many pixels, which is the noise of a polygonized boundary. */
const MIN_TOLERANCE = 0.5;
/** The radius of the moving average along the line, in pixels. */
const SMOOTHING = 3;
/** The share of a branch that may be redrawn at each end. */
const MOST_TRIMMED = 0.4;
/** A free end may taper for this many radii, as where a road leaves the scene at a slant. */
const LONGEST_TAPER = 6;

/** A polygon's centerlines, split at junctions, whose ends they share exactly. `tolerance` is in metres. */
export function findCenterlines(polygon: Path[], tolerance: number, metres: Point): Path[] {
  const rings = withoutPinholes(polygon);
  const axis = computeMedialAxis(rings);
  const network = findBranches(axis);
  const { branches, junctions } = mergeJunctions(axis, network.branches, network.degrees);
  if (branches.length === 0) return [];

  const outline = buildEdgeTree(rings, true);
  const points: number[] = [];
  const addNode = (point: Point) => points.push(...point) / 2 - 1;
  const meetings = new Map<Junction, { node: number; rays: Ray[] }>();
  const endAt = (junction: Junction | undefined, ray: Ray, trimmed: number) => {
    if (!junction) return addNode(extendToBoundary(ray, trimmed, outline));
    const meeting = meetings.get(junction) ?? { node: addNode(junction.centre), rays: [] };
    meetings.set(junction, meeting);
    meeting.rays.push(ray);
    return meeting.node;
  };
  const lines = branches.map((branch) => {
    if (network.degrees[branch[0]] === 2) {
      const loop = smooth(resample(axis, branch, 0, 0))
        .slice(1)
        .map(addNode);
      return [...loop, loop[0]];
    }
    const ways = [branch, branch.toReversed()];
    const [head, tail] = ways.map((way) => measureTrim(axis, way, junctions.has(way[0])));
    const body = smooth(resample(axis, branch, head, tail));
    const first = endAt(junctions.get(ways[0][0]), fitRay(body, head), head);
    const last = endAt(junctions.get(ways[1][0]), fitRay(body.toReversed(), tail), tail);
    return [first, ...body.map(addNode), last];
  });
  for (const [junction, { node, rays }] of meetings)
    [points[2 * node], points[2 * node + 1]] = meetingPoint(junction, rays);

  const arcStarts = [0];
  for (const [at, line] of lines.entries()) arcStarts.push(arcStarts[at] + line.length);
  const drawn = { points: Float64Array.from(points), arcs: lines.flat(), arcStarts };
  const dropped = douglasPeucker(drawn, lines.length, Math.max(tolerance, MIN_TOLERANCE * Math.max(...metres)), metres);
  return lines.map((line) => toKeptPath(line, drawn.points, dropped));
}

/** A hole that is well under the road's width across is a flaw in it, such as a car, and no island to go round. */
function withoutPinholes(polygon: Path[]): Path[] {
  const width = (2 * polygonArea(polygon)) / sumAll(polygon.map(ringLength));
  return polygon.filter((ring, at) => at === 0 || Math.abs(signedArea(ring)) >= width ** 2 / 2);
}

/** How far along the branch each of its nodes is. */
function measureAlong(axis: MedialAxis, branch: number[]): number[] {
  const distances = [0];
  for (let at = 1; at < branch.length; at++)
    distances.push(distances[at - 1] + nodeDistance(axis, branch[at - 1], branch[at]));
  return distances;
}

/** How much of a branch's start is bent by its junction, or by the corner that it ends in. */
function measureTrim(axis: MedialAxis, branch: number[], atJunction: boolean): number {
  const distances = measureAlong(axis, branch);
  const most = MOST_TRIMMED * distances[branch.length - 1];
  const radii = branch.map((node) => axis.radii[node]);
  if (atJunction) return Math.min(most, radii[0]);
  let radius = 0;
  for (let at = 0; at < branch.length && distances[at] <= most; at++) {
    if (distances[at] <= LONGEST_TAPER * radii[at]) radius = Math.max(radius, radii[at]);
  }
  return Math.min(most, distances[radii.findIndex((near) => near >= 0.75 * radius)] + radius);
}

/** Points about a pixel apart along a branch, less `head` and `tail` pixels at its ends. */
function resample(axis: MedialAxis, branch: number[], head: number, tail: number): Point[] {
  const distances = measureAlong(axis, branch);
  const length = distances[branch.length - 1] - head - tail;
  const steps = Math.max(3, Math.round(length));
  const points: Point[] = [];
  for (let step = 0, at = 1; step <= steps; step++) {
    const distance = head + (step * length) / steps;
    while (at < branch.length - 1 && distances[at] < distance) at++;
    const share = (distance - distances[at - 1]) / (distances[at] - distances[at - 1] || 1);
    const [[ax, ay], [bx, by]] = [getCentre(axis, branch[at - 1]), getCentre(axis, branch[at])];
    points.push([ax + share * (bx - ax), ay + share * (by - ay)]);
  }
  return points;
}

/** The ends stay, and short lines are smoothed less, so that small loops do not shrink away. */
function smooth(points: Point[]): Point[] {
  const most = Math.min(SMOOTHING, points.length >> 3);
  return points.map((_, middle) => {
    const reach = Math.min(most, middle, points.length - 1 - middle);
    let [x, y] = [0, 0];
    for (let at = middle - reach; at <= middle + reach; at++) {
      x += points[at][0];
      y += points[at][1];
    }
    return [x / (2 * reach + 1), y / (2 * reach + 1)];
  });
}

/** The direction of a line's start, estimated over a longer section than the one to be redrawn. */
function fitRay(points: Point[], trimmed: number): Ray {
  const [x, y] = points[0];
  const behind = points[Math.min(points.length - 1, Math.ceil(trimmed) + 2 * SMOOTHING)];
  const length = Math.hypot(x - behind[0], y - behind[1]) || 1;
  return { x, y, dx: (x - behind[0]) / length, dy: (y - behind[1]) / length };
}

/** Where a ray meets the outline, if that is about as far as the end that was trimmed. */
function extendToBoundary({ x, y, dx, dy }: Ray, trimmed: number, outline: EdgeTree): Point {
  let nearest = 2 * trimmed + 2;
  let end: Point = [x + trimmed * dx, y + trimmed * dy];
  for (const edge of outline.tree.search(x - nearest, y - nearest, x + nearest, y + nearest)) {
    const [ax, ay, bx, by] = outline.at(edge);
    const [a, b] = [orient(x, y, x + dx, y + dy, ax, ay), orient(x, y, x + dx, y + dy, bx, by)];
    if (a * b > 0 || a === b) continue;
    const hit: Point = [ax + ((bx - ax) * a) / (a - b), ay + ((by - ay) * a) / (a - b)];
    const distance = (hit[0] - x) * dx + (hit[1] - y) * dy;
    if (distance > 0 && distance < nearest) [nearest, end] = [distance, hit];
  }
  return end;
}
