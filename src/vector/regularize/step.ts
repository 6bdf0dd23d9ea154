// Regularizes a scene in bands of rows, from the top down. Each band's outlines are squared together, and join the
// walls that earlier bands have fixed. So a terrace of any length costs the same for each house, whatever the blocks.

import { compareLists, groupBy } from "../../base/lists.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { listEdges } from "../../geometry/edges.js";
import { measureBox, type Path, type Point, padBox, polygonArea } from "../../geometry/plane.js";
import { pointOnSurface } from "../../geometry/point-on-surface.js";
import { isValid } from "../../geometry/valid.js";
import { nodeNearTouches } from "../georeference/near-touches.js";
import { withNeighbours } from "../postprocess/neighbours.js";
import { dropSpecks } from "../postprocess/parts.js";
import { preparePolygons, sharesArea, subtract } from "../postprocess/subtract.js";
import type { Shape, ShapeStep } from "../shape.js";
import { toPixels } from "./footprint.js";
import { surveyOutline } from "./regularize.js";
import { type Building, MAX_REACH, squareTogether } from "./together.js";

const BAND_ROWS = 512;
/** In pixels. A smaller piece that a neighbour's wall cuts off an outline is dropped. */
const CRUMB = 16;
/** The cosine of a corner that is half a degree from a right angle. */
const MAX_SKEW = Math.sin(Math.PI / 360);

interface RegularizeSettings {
  metres: Point;
  /** Walls are fitted to this, since a simplified outline has lost the evidence of them. */
  getOriginal(shape: Shape): Shape;
  /** Whether shapes can overlap as they come. Those that do are left to. */
  mayOverlap: boolean;
  /** In pixels. Smaller polygons are about to be dropped, and stand in nobody's way. */
  minArea: number;
}

/** Steps that square outlines without making new overlaps. The polygons that they square are added to `squared`. */
export function regularizeShapes(settings: RegularizeSettings, squared = new WeakSet<Path[]>()): ShapeStep[] {
  const { metres, getOriginal, mayOverlap, minArea } = settings;
  const buildings = new WeakMap<Path[], Building>();
  const getBuildings = memoizeWeakly((shape: Shape) =>
    getOriginal(shape).parts.map((polygon): Building => {
      const outline = preparePolygons([polygon]);
      if (polygonArea(polygon) < minArea) return { owner: shape, outline };
      return { owner: shape, outline, anchor: pointOnSurface([polygon]), survey: surveyOutline(outline.paths, metres) };
    }),
  );
  const ignores = (a: Building, b: Building) => mayOverlap && sharesArea(a.outline, b.outline);
  const roundBottom = (row: number) => Math.ceil(row / BAND_ROWS) * BAND_ROWS;
  const locate = memoizeWeakly((shape: Shape) => {
    const box = measureBox(shape.parts.flat());
    const order = [
      box[3],
      ...box,
      shape.classValue ?? 0,
      Math.fround(shape.score ?? 0),
      ...shape.parts[0][0].subarray(0, 8),
    ];
    return { box, order };
  });
  const inOrder = (shapes: Shape[]) => shapes.toSorted((a, b) => compareLists(locate(a).order, locate(b).order));

  function squareBands(shapes: Shape[], neighbours: Shape[]): Shape[] {
    const near = indexBoxes(inOrder(shapes.concat(neighbours)), (shape) => padBox(locate(shape).box, 3 * MAX_REACH));
    for (const band of groupBy(inOrder(shapes), (shape) => roundBottom(locate(shape).box[3]))) {
      const own = new Set(band);
      const others = new Set(band.flatMap((shape) => near(locate(shape).box)).filter((shape) => !own.has(shape)));
      squareTogether(band.flatMap(getBuildings), [...others].flatMap(getBuildings), { metres, ignores });
    }
    return shapes.map((shape) => {
      const own = getBuildings(shape);
      const parts = own.map(({ footprint }, at) => (footprint ? toPixels(footprint, metres) : shape.parts[at]));
      const isSound = parts.length === 1 || isValid(parts);
      for (const [at, polygon] of (isSound ? parts : shape.parts).entries()) {
        buildings.set(polygon, own[at]);
        if (isSound && own[at].footprint) squared.add(polygon);
      }
      return isSound ? { ...shape, parts } : shape;
    });
  }

  const prepare = memoizeWeakly((polygon: Path[]) => preparePolygons([polygon]));
  /** An outline that was not squared ends at the walls of those that were. */
  function yieldToWalls(shapes: Shape[], neighbours: Shape[]): Shape[] {
    const walled = inOrder(shapes.concat(neighbours)).flatMap(({ parts }) => parts.filter((part) => squared.has(part)));
    const near = indexBoxes(walled, (polygon) => prepare(polygon).box);
    const getBuilding = (polygon: Path[]) => buildings.get(polygon) as Building;
    return shapes.flatMap((shape) => {
      const parts = shape.parts.flatMap((polygon) => {
        if (squared.has(polygon)) return [polygon];
        const others = near(measureBox(polygon)).filter((other) => !ignores(getBuilding(polygon), getBuilding(other)));
        return dropSpecks(subtract(polygon, others.map(prepare)), CRUMB);
      });
      return parts.length > 0 ? { ...shape, parts } : [];
    });
  }

  return [withNeighbours(3 * MAX_REACH, squareBands, roundBottom), withNeighbours(1, yieldToWalls)];
}

/** Says whether a shape has right angles only. `hasWalls` is false where those would only be the steps of pixels. */
export function markSquared(shape: Shape, hasWalls: boolean, metres: Point): Shape {
  const isSquare = (ring: Path) => {
    const walls = listEdges(ring, true).map(([x0, y0, x1, y1]) => [(x1 - x0) * metres[0], (y1 - y0) * metres[1]]);
    return walls.every(([x, y], at) => {
      const [u, v] = walls[(at + 1) % walls.length];
      return Math.abs(x * u + y * v) <= MAX_SKEW * Math.hypot(x, y) * Math.hypot(u, v);
    });
  };
  // Georeferencing bends a wall that all but touches a corner.
  const squared = hasWalls && shape.parts.flat().every(isSquare) && !nodeNearTouches(shape.parts);
  return { ...shape, properties: { ...shape.properties, squared } };
}
