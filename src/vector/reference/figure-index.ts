// A loose quadtree that is split lazily, where it is searched. An R-tree would return most of the items for every
// search when their bounding boxes overlap: diagonal strips of field, or farms with parcels all over a district.
import { type Box, boxesMeet, boxOf, padBox } from "../../geo/plane.js";
import { type Figure, sideOf } from "./figure.js";

/** A cell with no more items than this is not split. */
const FEW_FIGURES = 16;
/** A cell is searched this often before it is split, so that splitting never costs much more than it could save. */
const SEARCHES_BEFORE_SPLIT = 4;
/** From the whole Earth to under a metre. */
const MAX_DEPTH = 26;

interface Cell<T> {
  x: number;
  y: number;
  side: number;
  /** Those that reach the cell or its margin. */
  figures: T[];
  searches: number;
  quarters: Cell<T>[];
}

/** Finds the geometries that may intersect a box, in their own order. */
export function indexFigures<T extends Figure>(figures: T[]): (box: Box) => T[] {
  const [west, south, east, north] = boxOf(figures.map(({ box }) => Float64Array.from(box)));
  const side = Math.max(east - west, north - south);
  const root: Cell<T> = { x: west, y: south, side, figures, searches: 0, quarters: [] };
  return (box) => {
    if (!boxesMeet(box, [west, south, east, north])) return [];
    const sought: Box = [
      Math.max(box[0], west),
      Math.max(box[1], south),
      Math.min(box[2], east),
      Math.min(box[3], north),
    ];
    let cell = root;
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      const quarter = findQuarter(cell, sought);
      if (!quarter) break;
      cell = quarter;
    }
    return cell.figures.filter((figure) => boxesMeet(figure.box, box));
  };
}

/** The quadrant with the centre of a box, if the cell is worth splitting and the box stays within its margin. */
function findQuarter<T extends Figure>(cell: Cell<T>, [minX, minY, maxX, maxY]: Box): Cell<T> | undefined {
  const side = cell.side / 2;
  if (cell.figures.length <= FEW_FIGURES || Math.max(maxX - minX, maxY - minY) >= 0.4 * side) return undefined;
  if (cell.searches++ < SEARCHES_BEFORE_SPLIT) return undefined;
  const [column, row] = [Number(minX + maxX > 2 * (cell.x + side)), Number(minY + maxY > 2 * (cell.y + side))];
  const index = 2 * row + column;
  if (!cell.quarters[index]) {
    const [x, y] = [cell.x + column * side, cell.y + row * side];
    const reach = padBox([x, y, x + side, y + side], side / 4);
    const figures = cell.figures.filter((figure) => reaches(figure, reach));
    cell.quarters[index] = { x, y, side, figures, searches: 0, quarters: [] };
  }
  return cell.quarters[index];
}

function reaches(figure: Figure, box: Box): boolean {
  const own = figure.box;
  if (!boxesMeet(own, box)) return false;
  if (own[0] >= box[0] && own[1] >= box[1] && own[2] <= box[2] && own[3] <= box[3]) return true;
  return figure.kind === "polygon" ? sideOf(figure, box) !== "outside" : figure.pathsNear(box).length > 0;
}
