import { chain } from "../../base/lists.js";
import type { Size, Window } from "../../geo/grid.js";
import type { Path } from "../../geometry/plane.js";
import type { Shape } from "../shape.js";
import { dissolve } from "./dissolve.js";
import type { BorderSpans, RegionPieces } from "./polygonize.js";
import { listSpans, type ShapeOrSpan, toRegionShape } from "./spans.js";

/** A connected component that reaches the border of a block's window. */
interface Region {
  label: number;
  pixelCount: number;
  scoreSum: number;
  /** Its polygon in each window. */
  pieces: PieceRings[];
  top: number;
  /** How many of its border spans still wait for the adjacent window. */
  waiting: number;
  mergedInto?: Region;
}

/** One region's rings in one window. They are copies, since views would keep the whole window's in memory. */
interface PieceRings {
  shell: Int32Array;
  holes: Path[];
}

interface BorderSpan {
  from: number;
  to: number;
  region: Region;
}

/** A window's right or bottom border, and the origin of the window that would be adjacent to it. */
interface Seam {
  x: number;
  y: number;
  spans: BorderSpan[];
}

export interface RegionStitcher<Pieces = RegionPieces> {
  add(pieces: Pieces, window: Window): Iterable<ShapeOrSpan>;
  /** The watermark: no later shape reaches above this row. */
  settled(): number;
  finish(): Shape[];
}

/** Stitches windows, given row by row, and emits each region once it is complete. Label n is `classValues[n - 1]`. */
export function stitchRegions(scene: Size, classValues: number[]): RegionStitcher {
  const open = new Set<Region>();
  const rights: Seam[] = [];
  const bottoms: Seam[] = [];
  let nextRow = 0;
  const whole: Shape[] = [];

  function unite(a: Region, b: Region): void {
    if (a === b || a.label !== b.label) return;
    const [kept, gone] = a.pieces.length < b.pieces.length ? [b, a] : [a, b];
    for (const piece of gone.pieces) kept.pieces.push(piece);
    kept.pixelCount += gone.pixelCount;
    kept.scoreSum += gone.scoreSum;
    kept.waiting += gone.waiting;
    kept.top = Math.min(kept.top, gone.top);
    gone.pieces = [];
    gone.mergedInto = kept;
    open.delete(gone);
  }

  function release(spans: BorderSpan[]): void {
    for (const span of spans) {
      const region = findRegion(span);
      if (--region.waiting > 0) continue;
      open.delete(region);
      const { pieces, label, scoreSum, pixelCount } = region;
      whole.push(toRegionShape(mergePieces(pieces), classValues[label - 1], scoreSum / pixelCount));
    }
  }

  /** Stitches a new window's border to the seam that waits for it. Seams that waited for a skipped window end there. */
  function stitchSeam(seams: Seam[], { x, y }: Window, near: BorderSpan[]): void {
    while (seams.length > 0 && (seams[0].y - y || seams[0].x - x) <= 0) {
      const seam = seams.shift() as Seam;
      const far = seam.x === x && seam.y === y ? seam.spans : [];
      for (let i = 0, j = 0; i < far.length && j < near.length; ) {
        if (far[i].from < near[j].to && near[j].from < far[i].to) unite(findRegion(far[i]), findRegion(near[j]));
        if (far[i].to < near[j].to) i++;
        else j++;
      }
      release(seam.spans);
    }
    release(near);
  }

  return {
    add(pieces, window) {
      const { borders } = pieces;
      const onBorder = new Map<number, Region>();
      const read = (border: BorderSpans) => readSpans(border, pieces, onBorder);
      const [top, left, right, bottom] = [borders.top, borders.left, borders.right, borders.bottom].map(read);
      for (const region of onBorder.values()) open.add(region);
      stitchSeam(bottoms, window, top);
      stitchSeam(rights, window, left);
      rights.push({ x: window.x + window.width, y: window.y, spans: right });
      bottoms.push({ x: window.x, y: window.y + window.height, spans: bottom });
      nextRow = window.x + window.width < scene.width ? window.y : window.y + window.height;
      return chain<ShapeOrSpan>([listSpans(pieces, classValues, onBorder.keys()), whole.splice(0)]);
    },
    settled() {
      let row = nextRow;
      for (const { top } of open) row = Math.min(row, top);
      return row;
    },
    finish() {
      for (const seam of [...rights.splice(0), ...bottoms.splice(0)]) release(seam.spans);
      nextRow = scene.height;
      return whole.splice(0);
    },
  };
}

/** Reads a border, and adds the regions that it names to `known`. */
function readSpans(border: BorderSpans, pieces: RegionPieces, known: Map<number, Region>): BorderSpan[] {
  const spans: BorderSpan[] = [];
  for (let at = 0; at < border.length; at += 3) {
    const index = border[at + 2];
    const region = known.get(index) ?? startRegion(pieces, index);
    known.set(index, region);
    region.waiting++;
    spans.push({ from: border[at], to: border[at + 1], region });
  }
  return spans;
}

function startRegion(pieces: RegionPieces, index: number): Region {
  const piece = copyPiece(pieces, index);
  return {
    label: pieces.labels[index],
    pixelCount: pieces.pixelCounts[index],
    scoreSum: pieces.scoreSums[index],
    pieces: [piece],
    top: piece.shell[1],
    waiting: 0,
    mergedInto: undefined,
  };
}

function copyPiece({ firstRings, ringStarts, points }: RegionPieces, index: number): PieceRings {
  const first = firstRings[index];
  const end = firstRings[index + 1];
  const offset = ringStarts[first + 1];
  const holes: Path[] = [];
  if (end > first + 1) {
    const copy = new Float64Array(points.subarray(offset, ringStarts[end]));
    for (let hole = first + 1; hole < end; hole++) {
      holes.push(copy.subarray(ringStarts[hole] - offset, ringStarts[hole + 1] - offset));
    }
  }
  return { shell: points.slice(ringStarts[first], offset), holes };
}

function findRegion(span: BorderSpan): Region {
  while (span.region.mergedInto) span.region = span.region.mergedInto;
  return span.region;
}

/** A piece's holes are the region's too, so only the shells need dissolving. */
function mergePieces(pieces: PieceRings[]): Path[] {
  if (pieces.length === 1) return [new Float64Array(pieces[0].shell), ...pieces[0].holes];
  const rings = dissolve(pieces.map(({ shell }) => shell));
  for (const { holes } of pieces) for (const hole of holes) rings.push(hole);
  return rings.sort(inRasterOrder);
}

const inRasterOrder = (a: Path, b: Path) => a[1] - b[1] || a[0] - b[0];
