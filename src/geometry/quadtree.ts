// A loose quadtree that is split lazily, where it is searched. An R-tree would return most of the items for every
// search when their bounding boxes overlap: diagonal strips of field, or farms with parcels all over a district.
import { type Box, boxesIntersect, measureBox, padBox } from "./plane.js";
import { locateBox, type PreparedGeometry } from "./prepared.js";

/** A cell with no more items than this is not split. */
const LEAF_SIZE = 16;
/** A cell is searched this often before it is split, so that splitting never costs much more than it could save. */
const SEARCHES_BEFORE_SPLIT = 4;
/** From the whole Earth to under a metre. */
const MAX_DEPTH = 26;

interface QuadNode<T> {
  x: number;
  y: number;
  side: number;
  /** Those that reach the cell or its margin. */
  items: T[];
  searches: number;
  quadrants: QuadNode<T>[];
}

/** Finds the geometries that may intersect a box, in their own order. */
export function buildQuadtree<T extends PreparedGeometry>(items: T[]): (box: Box) => T[] {
  const [west, south, east, north] = measureBox(items.map(({ box }) => Float64Array.from(box)));
  const side = Math.max(east - west, north - south);
  const root: QuadNode<T> = { x: west, y: south, side, items, searches: 0, quadrants: [] };
  return (box) => {
    if (!boxesIntersect(box, [west, south, east, north])) return [];
    const sought: Box = [
      Math.max(box[0], west),
      Math.max(box[1], south),
      Math.min(box[2], east),
      Math.min(box[3], north),
    ];
    let quadNode = root;
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      const quadrant = findQuadrant(quadNode, sought);
      if (!quadrant) break;
      quadNode = quadrant;
    }
    return quadNode.items.filter((item) => boxesIntersect(item.box, box));
  };
}

/** The quadrant with the centre of a box, if the cell is worth splitting and the box stays within its margin. */
function findQuadrant<T extends PreparedGeometry>(
  quadNode: QuadNode<T>,
  [minX, minY, maxX, maxY]: Box,
): QuadNode<T> | undefined {
  const side = quadNode.side / 2;
  if (quadNode.items.length <= LEAF_SIZE || Math.max(maxX - minX, maxY - minY) >= 0.4 * side) return undefined;
  if (quadNode.searches++ < SEARCHES_BEFORE_SPLIT) return undefined;
  const [column, row] = [Number(minX + maxX > 2 * (quadNode.x + side)), Number(minY + maxY > 2 * (quadNode.y + side))];
  const index = 2 * row + column;
  if (!quadNode.quadrants[index]) {
    const [x, y] = [quadNode.x + column * side, quadNode.y + row * side];
    const reach = padBox([x, y, x + side, y + side], side / 4);
    const items = quadNode.items.filter((item) => reaches(item, reach));
    quadNode.quadrants[index] = { x, y, side, items, searches: 0, quadrants: [] };
  }
  return quadNode.quadrants[index];
}

function reaches(item: PreparedGeometry, box: Box): boolean {
  const own = item.box;
  if (!boxesIntersect(own, box)) return false;
  if (own[0] >= box[0] && own[1] >= box[1] && own[2] <= box[2] && own[3] <= box[3]) return true;
  return item.kind === "polygon" ? locateBox(item, box) !== "outside" : item.pathsNear(box).length > 0;
}
