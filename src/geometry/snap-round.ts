// Snap rounding, and the rebuilding of polygons from the edges that it leaves. Written by hand because Clipper's rings
// may touch themselves, which OGC forbids, and the libraries that do give valid rings lose that when rounded.
import Flatbush from "flatbush";
import { indexBoxes } from "./box-index.js";
import { crossesBox, encloses, indexEdges, listEdges, splitEdge, windingStep } from "./edges.js";
import { type Box, measureBox, measureEdge, type Path, signedArea } from "./plane.js";

/** A snapped edge can come to lie on yet another vertex, and is then snapped again. */
const MAX_SNAPS = 4;

/** Edges between whole numbers often cross on the very border of a pixel, where each could round another way. */
const OFF_GRID = [0.1 / Math.PI, 0.05 / Math.E];

/** The distinct rounded vertices, in integer units of the last decimal. */
interface HotPixels {
  xs: number[];
  ys: number[];
}

/**
 * Polygons that are valid at `decimals` and cover what the rings do. The rings have the interior on their left. They
 * may touch anywhere and run back along each other, but not cross.
 */
export function snapRound(rings: Path[], decimals: number): Path[][] {
  if (rings.length === 0) return [];
  const scale = 10 ** decimals;
  const { nodes, exits } = snapEdges(rings.map((ring) => ring.map((value) => value * scale)));
  return buildPolygons(nodes, exits, scale);
}

/**
 * The same for rings that may cross and turn either way: polygons that cover all that they wind around. Clipper's union
 * can loop for ever on a ring that doubles back on itself.
 */
export function fillRings(rings: Path[], decimals: number): Path[][] {
  if (rings.length === 0) return [];
  const scale = 10 ** decimals;
  const whole = rings.map((ring) => ring.map((value, i) => Math.round(value * scale) + OFF_GRID[i % 2]));
  const edges = indexEdges(whole, true);
  const noded = whole.map((ring) =>
    Float64Array.from(
      listEdges(ring, true).flatMap((edge) => splitEdge(edge, edges).flatMap((piece) => piece.slice(0, 2))),
    ),
  );
  const { nodes, exits } = snapEdges(noded);
  return buildPolygons(nodes, keepBoundary(nodes, exits), scale);
}

function buildPolygons(nodes: HotPixels, exits: number[][], scale: number): Path[][] {
  const loops = walkLoops(nodes, exits).map((loop) =>
    Float64Array.from(loop.flatMap((node) => [nodes.xs[node], nodes.ys[node]])),
  );
  return assignHoles(loops).map((polygon) => polygon.map((ring) => ring.map((value) => value / scale)));
}

/** The edges that have a winding number of 0 on one side, turned to have it on their right. */
function keepBoundary({ xs, ys }: HotPixels, exits: number[][]): number[][] {
  const lines = exits.flatMap((ways, from) => ways.map((to) => Float64Array.of(xs[from], ys[from], xs[to], ys[to])));
  const edges = indexEdges(lines, false);
  const kept: number[][] = exits.map(() => []);
  const isDone = new Uint8Array(exits.length);
  for (const [start, ways] of exits.entries()) {
    for (const first of isDone[start] ? [] : new Set(ways)) {
      const [ax, ay, bx, by] = [xs[start], ys[start], xs[first], ys[first]];
      const [x, y] = [(ax + bx) / 2, (ay + by) / 2];
      // Just east of the edge, or north of a level one.
      let beside = 0;
      edges([x, y, Infinity, y], (x0, y0, x1, y1) => {
        if (x0 !== ax || y0 !== ay || x1 !== bx || y1 !== by) beside += windingStep(x, y, x0, y0, x1, y1);
      });
      const times = ways.filter((way) => way === first).length;
      const right = by > ay || (by === ay && bx < ax) ? beside : beside - times;
      // Both sides stay the same as far as the next junction.
      for (let from = start, to = first; ; [from, to] = [to, exits[to][0]]) {
        if (right === 0) kept[from].push(to);
        else if (right + times === 0) kept[to].push(from);
        if (exits[from].length === 1) isDone[from] = 1;
        if (exits[to].length > 1 || isDone[to]) break;
      }
    }
  }
  return kept;
}

/** Routes each edge through every hot pixel that it crosses. Returns each node's out-edges; opposite edges cancel. */
function snapEdges(rings: Path[]): { nodes: HotPixels; exits: number[][] } {
  const hotPixels: HotPixels = { xs: [], ys: [] };
  const { xs, ys } = hotPixels;
  const known = new Map<string, number>();
  const nodeAt = (x: number, y: number) => {
    const key = `${x} ${y}`;
    if (!known.has(key)) {
      known.set(key, xs.push(x) - 1);
      ys.push(y);
    }
    return known.get(key) as number;
  };
  const ids = rings.map((ring) =>
    Array.from({ length: ring.length / 2 }, (_, i) => nodeAt(Math.round(ring[2 * i]), Math.round(ring[2 * i + 1]))),
  );
  const squares = new Flatbush(xs.length);
  for (let i = 0; i < xs.length; i++) squares.add(xs[i] - 0.5, ys[i] - 0.5, xs[i] + 0.5, ys[i] + 0.5);
  squares.finish();

  const exits: number[][] = xs.map(() => []);
  const lead = (from: number, to: number, x0: number, y0: number, x1: number, y1: number, snaps: number) => {
    const isPassed = (node: number, ...square: Box) =>
      node !== from && node !== to && crossesBox(square, x0, y0, x1, y1);
    const passed = squares.search(...measureEdge(x0, y0, x1, y1), isPassed);
    if (passed.length === 0 || snaps === MAX_SNAPS) {
      const opposite = exits[to].indexOf(from);
      if (opposite >= 0) exits[to].splice(opposite, 1);
      else exits[from].push(to);
      return;
    }
    passed.sort((a, b) => (xs[a] - xs[b]) * (x1 - x0) + (ys[a] - ys[b]) * (y1 - y0));
    let last = from;
    for (const node of [...passed, to]) {
      lead(last, node, xs[last], ys[last], xs[node], ys[node], snaps + 1);
      last = node;
    }
  };
  for (const [index, ring] of rings.entries()) {
    for (const [at, edge] of listEdges(ring, true).entries()) {
      const [from, to] = [ids[index][at], ids[index][(at + 1) % ids[index].length]];
      if (from !== to) lead(from, to, ...edge, 0);
    }
  }
  return { nodes: hotPixels, exits };
}

/** Follows each face's boundary by turning as far left as it can, and pinches off a loop wherever it meets itself. */
function walkLoops({ xs, ys }: HotPixels, exits: number[][]): number[][] {
  const turn = (before: number, node: number, after: number) => {
    const [ax, ay, bx, by] = [xs[node] - xs[before], ys[node] - ys[before], xs[after] - xs[node], ys[after] - ys[node]];
    return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  };
  const loops: number[][] = [];
  const position = new Int32Array(xs.length).fill(-1);
  for (let start = 0; start < xs.length; start++) {
    while (exits[start].length > 0) {
      // The first edge stays in the graph, since the walk is over only when that is the one to take next.
      const first = exits[start][0];
      const trail = [start];
      position[start] = 0;
      for (let before = start, node = first; ; ) {
        if (position[node] >= 0) {
          const loop = trail.splice(position[node]);
          for (const passed of loop) position[passed] = -1;
          loops.push(loop);
        }
        position[node] = trail.push(node) - 1;
        const ways = exits[node];
        const next = ways.reduce((best, way) => (turn(before, node, way) > turn(before, node, best) ? way : best));
        ways.splice(ways.indexOf(next), 1);
        if (node === start && next === first) break;
        [before, node] = [node, next];
      }
      position[start] = -1;
    }
  }
  return loops;
}

/** Assigns each hole to the smallest shell around it. */
function assignHoles(loops: Path[]): Path[][] {
  const measured = loops.map((ring) => ({ ring, area: signedArea(ring) }));
  const shells = measured
    .filter(({ area }) => area > 0)
    .map(({ ring, area }) => ({ rings: [ring], area, box: measureBox([ring]), edges: indexEdges([ring], true) }));
  const shellsAt = indexBoxes(shells, ({ box }) => box);
  for (const { ring, area } of measured) {
    if (area >= 0) continue;
    // A hole may touch its shell at a vertex, but never in the middle of an edge.
    const [x, y] = [(ring[0] + ring[2]) / 2, (ring[1] + ring[3]) / 2];
    const around = shellsAt([x, y, x, y]).sort((a, b) => a.area - b.area);
    around.find((shell) => shell.area > -area && encloses(shell.edges, x, y))?.rings.push(ring);
  }
  return shells.map(({ rings }) => rings);
}
