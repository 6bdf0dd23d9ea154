// A loose quadtree that is split lazily, where it is searched. An R-tree would return most of the items for every
// search when their bounding boxes overlap: diagonal strips of field, or farms with parcels all over a district.
import { clamp } from "../base/numbers.js";
import { type Box, boxContains, boxesIntersect, measureBox, padBox } from "./plane.js";
import { locateBox, type PreparedGeometry } from "./prepared.js";

/** A cell with no more items than this is not split. */
const LEAF_SIZE = 16;
/** A cell is searched this often before it is split, so that splitting never costs much more than it could save. */
const SEARCHES_BEFORE_SPLIT = 4;
/** From the whole Earth to under a metre. */
const MAX_DEPTH = 26;

interface Quad<T> {
  x: number;
  y: number;
  side: number;
  /** Those that reach the cell or its margin. */
  items: T[];
  searches: number;
  quadrants: Quad<T>[];
}

/** Finds the geometries that may intersect a box, in their own order. */
export function buildQuadtree<T extends PreparedGeometry>(items: T[]): (box: Box) => T[] {
  const [west, south, east, north] = measureBox(items.map(({ box }) => Float64Array.from(box)));
  const side = Math.max(east - west, north - south);
  const root: Quad<T> = { x: west, y: south, side, items, searches: 0, quadrants: [] };
  return (box) => {
    if (!boxesIntersect(box, [west, south, east, north])) return [];
    const sought = box.map((value, at) => (at % 2 ? clamp(value, south, north) : clamp(value, west, east))) as Box;
    let cell = root;
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      const quadrant = findQuadrant(cell, sought);
      if (!quadrant) break;
      cell = quadrant;
    }
    return cell.items.filter((item) => boxesIntersect(item.box, box));
  };
}

/** The quadrant with the centre of a box, if the cell is worth splitting and the box stays within its margin. */
function findQuadrant<T extends PreparedGeometry>(cell: Quad<T>, [minX, minY, maxX, maxY]: Box): Quad<T> | undefined {
  const side = cell.side / 2;
  if (cell.items.length <= LEAF_SIZE || Math.max(maxX - minX, maxY - minY) >= 0.4 * side) return undefined;
  if (cell.searches++ < SEARCHES_BEFORE_SPLIT) return undefined;
  const [column, row] = [Number(minX + maxX > 2 * (cell.x + side)), Number(minY + maxY > 2 * (cell.y + side))];
  const index = 2 * row + column;
  if (!cell.quadrants[index]) {
    const [x, y] = [cell.x + column * side, cell.y + row * side];
    const reach = padBox([x, y, x + side, y + side], side / 4);
    const items = cell.items.filter((item) => reaches(item, reach));
    cell.quadrants[index] = { x, y, side, items, searches: 0, quadrants: [] };
  }
  return cell.quadrants[index];
}

function reaches(item: PreparedGeometry, box: Box): boolean {
  if (!boxesIntersect(item.box, box)) return false;
  if (boxContains(box, item.box)) return true;
  return item.kind === "polygon" ? locateBox(item, box) !== "outside" : item.pathsNear(box).length > 0;
}
