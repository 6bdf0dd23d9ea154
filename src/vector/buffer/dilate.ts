// Written by hand: buffering libraries merge or overlap neighbours, and cutting them apart again costs far more.
//
// Morphological dilation with no raster, as a sweep down the scene in thin strips. In each, every column with a shape
// nearby covers a span. Where spans of several shapes merge, each point goes to the nearest: a Voronoi partition.

import { measureBox, type Path } from "../../geometry/plane.js";
import { polygonizeRuns } from "../polygonize/polygonize.js";
import { addRun, collectRuns } from "../polygonize/run-length.js";
import { type PixelFrame, type Shape, SUBPIXELS } from "../shape.js";
import { type ColumnCrossings, crossColumns, SQUARE_LEFT, SQUARE_RIGHT } from "./columns.js";

const HALF = SUBPIXELS / 2;

/** Shorter edges, in pixels, are the steps of a slanted outline, whose corners must not stick out. */
const MIN_SQUARE_EDGE = 3;

/** The structuring element: its radii, in subpixels. */
export interface DilationKernel {
  x: number;
  y: number;
  /** How far sideways, for each subpixel up or down. */
  widths: Int32Array;
}

/** The columns that reach one strip, from left to right. */
interface VoronoiSites {
  count: number;
  columns: Int32Array;
  owners: Int32Array;
  /** The squared distance up or down to the middle of the column's nearest pixel, in pixel widths. */
  heights: Float64Array;
  /** The span that each covers, in subpixels. */
  froms: Int32Array;
  tos: Int32Array;
}

/** An ellipse whose steps are whole pixels, so that dilation adds no more corners than polygonizing does. */
export function createKernel(distance: number, metres: PixelFrame["metres"]): DilationKernel {
  const [x, y] = metres.map((size) => Math.round((distance / size) * SUBPIXELS));
  const share = (offset: number, radius: number) => {
    const steps = Math.floor((radius - offset) / SUBPIXELS);
    return offset <= radius % SUBPIXELS ? 0 : (radius - steps * SUBPIXELS - HALF) / radius;
  };
  const widths = new Int32Array(y + 1);
  for (let offset = 0, width = x; offset <= y; offset++) {
    while (share(width, x) ** 2 + share(offset, y) ** 2 > 1) width -= SUBPIXELS;
    widths[offset] = width;
  }
  return { x, y, widths };
}

/** The polygons that each of `shapes` grows into, within the frame. `neighbours` only limit them. */
export function dilate(shapes: Shape[], neighbours: Shape[], kernel: DilationKernel, frame: PixelFrame): Path[][][] {
  const squareEdge = Math.max(MIN_SQUARE_EDGE, Math.max(kernel.x, kernel.y) / SUBPIXELS / 2);
  const crossings = crossColumns(shapes.concat(neighbours), squareEdge);
  const [, top, , bottom] = measureBox(shapes.flatMap(({ parts }) => parts.map(([outer]) => outer)));
  const edges = stripEdges(top, bottom, kernel.y, frame.height);
  const sitesAt = sweep(crossings, kernel, frame.metres[1] / frame.metres[0]);
  const runs = collectRuns(edges.length - 1, crossings.starts.length, (strip) => {
    assignSpans(sitesAt(edges[strip]), (from, to, owner) => {
      const [start, end] = [Math.max(from, 0), Math.min(to, frame.width * SUBPIXELS)];
      if (owner < shapes.length && start < end) addRun(strip, start, end, owner);
    });
  });

  const owners = new Int32Array(runs.regionCount);
  for (let run = 0; run < runs.count; run++) owners[runs.regions[run]] = runs.labels[run];
  const grown = shapes.map((): Path[][] => []);
  for (const [region, polygon] of polygonizeRuns(runs, { x: 0, y: 0 }).entries()) {
    for (const ring of polygon) {
      for (let at = 0; at < ring.length; at += 2) {
        ring[at] /= SUBPIXELS;
        ring[at + 1] = edges[ring[at + 1]] / SUBPIXELS;
      }
    }
    grown[owners[region]].push(polygon);
  }
  return grown;
}

/** Each row of pixels is cut where a dilated edge can lie, and in the middle, where neighbours can meet. */
function stripEdges(top: number, bottom: number, reach: number, height: number): number[] {
  const cuts = [...new Set([0, HALF, reach % SUBPIXELS, -reach & (SUBPIXELS - 1)])].sort((a, b) => a - b);
  const first = Math.max(0, Math.floor(top - reach / SUBPIXELS));
  const end = Math.min(height, Math.ceil(bottom + reach / SUBPIXELS));
  const edges: number[] = [];
  for (let row = first; row < end; row++) for (const cut of cuts) edges.push(row * SUBPIXELS + cut);
  edges.push(end * SUBPIXELS);
  return edges;
}

/** Gives the sites of the strip that starts at subpixel row `y`, which must only ever increase. */
function sweep(crossings: ColumnCrossings, kernel: DilationKernel, aspect: number): (y: number) => VoronoiSites {
  const { left, starts, rows, owners, squares } = crossings;
  const width = starts.length - 1;
  const perColumn = () => new Int32Array(width);
  const heights = new Float64Array(width);
  const sites = { count: 0, columns: perColumn(), owners: perColumn(), heights, froms: perColumn(), tos: perColumn() };
  const cursors = starts.slice();
  const idleUntil = perColumn();
  const measureReach = (gap: number, square: number) => (gap > kernel.y ? -1 : square ? kernel.x : kernel.widths[gap]);
  const far = 2 ** 31 - 1;

  return (y) => {
    // Ownership is decided for each half of a pixel's height.
    const middle = (Math.floor(y / HALF) + 0.5) / 2;
    let count = 0;
    for (let column = 0; column < width; column++) {
      if (idleUntil[column] > y) continue;
      const end = starts[column + 1];
      let below = cursors[column];
      while (below < end && rows[below] * SUBPIXELS <= y) below++;
      cursors[column] = below;
      let nearest = below;
      let rise = 0.25;
      let toLeft = kernel.x;
      let toRight = kernel.x;
      const isOutside = below % 2 === 0;
      if (isOutside) {
        const up = below > starts[column] ? y + 1 - rows[below - 1] * SUBPIXELS : far;
        const down = below < end ? rows[below] * SUBPIXELS - y : far;
        if (Math.min(up, down) > kernel.y) {
          idleUntil[column] = below < end ? y + down - kernel.y : far;
          continue;
        }
        const [over, under] = [up < far ? squares[below - 1] : 0, down < far ? squares[below] : 0];
        toLeft = Math.max(measureReach(up, over & SQUARE_LEFT), measureReach(down, under & SQUARE_LEFT));
        toRight = Math.max(measureReach(up, over & SQUARE_RIGHT), measureReach(down, under & SQUARE_RIGHT));
        if (up <= down) nearest--;
        rise = Math.abs(rows[nearest] - middle) + 0.5;
      }
      sites.columns[count] = left + column;
      sites.owners[count] = owners[nearest];
      sites.heights[count] = (rise * aspect) ** 2;
      sites.froms[count] = (left + column) * SUBPIXELS - toLeft;
      sites.tos[count++] = (left + column + 1) * SUBPIXELS + toRight;
    }
    sites.count = count;
    return sites;
  };
}

type AssignSpan = (from: number, to: number, owner: number) => void;

/** Calls `assign` for each covered span of a strip, from left to right. Overwrites `sites.froms`. */
function assignSpans(sites: VoronoiSites, assign: AssignSpan): void {
  const { count, owners, froms, tos } = sites;
  for (let site = count - 2; site >= 0; site--) froms[site] = Math.min(froms[site], froms[site + 1]);
  for (let first = 0, end = 0; first < count; first = end) {
    let to = tos[first];
    let isShared = false;
    for (end = first + 1; end < count && froms[end] <= to; end++) {
      to = Math.max(to, tos[end]);
      isShared ||= owners[end] !== owners[first];
    }
    if (isShared) divide(sites, first, end, to, assign);
    else assign(froms[first], to, owners[first]);
  }
}

/** Divides one span by the lower envelope of parabolas, as in Felzenszwalb and Huttenlocher's distance transform. */
function divide(sites: VoronoiSites, first: number, end: number, to: number, assign: AssignSpan): void {
  const { columns, owners, heights, froms } = sites;
  const meeting = (a: number, b: number) =>
    (columns[a] + columns[b] + 1) / 2 + (heights[b] - heights[a]) / (2 * (columns[b] - columns[a]));
  const nearest = [first];
  const since = [-Infinity];
  let last = 0;
  for (let site = first + 1; site < end; site++) {
    let x = meeting(nearest[last], site);
    while (x <= since[last]) x = meeting(nearest[--last], site);
    nearest[++last] = site;
    since[last] = x;
  }
  let start = froms[first];
  let owner = -1;
  for (let at = 0, from = start; at <= last; at++) {
    const until = at < last ? Math.min(to, Math.round(2 * since[at + 1]) * HALF) : to;
    if (until <= from) continue;
    if (owners[nearest[at]] !== owner) {
      if (owner >= 0) assign(start, from, owner);
      start = from;
      owner = owners[nearest[at]];
    }
    from = until;
  }
  assign(start, to, owner);
}
