// Where outlines overlap, the better score keeps the ground. An outline yields to what its neighbours claim, and not
// to what they end up with: that would hang on their own neighbours, and so on across the scene.

import { compareLists } from "../../base/lists.js";
import { memoizeWeakly } from "../../base/memoize.js";
import { sumAll } from "../../base/numbers.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { type Path, polygonArea } from "../../geometry/plane.js";
import type { PreparedGeometry } from "../../geometry/prepared.js";
import type { Shape, ShapeStep } from "../shape.js";
import { withNeighbours } from "./neighbours.js";
import { findLargest } from "./parts.js";
import { preparePolygons, subtract } from "./subtract.js";

/** Steps that leave each outline one polygon, which overlaps no other. One that is covered whole is dropped. */
export function makeDisjoint(): ShapeStep[] {
  // Parts that will be dropped are given up first, so that they take nothing from a neighbour.
  return [withBetterNeighbours(chooseClaim), withBetterNeighbours(([claim], better) => subtract(claim, better))];
}

/** The part, whole, that has the largest uncovered piece. */
function chooseClaim(parts: Path[][], better: PreparedGeometry[]): Path[][] {
  if (parts.length === 1) return parts;
  let [claim, most] = [parts[0], 0];
  for (const part of parts.toSorted((a, b) => polygonArea(b) - polygonArea(a))) {
    if (polygonArea(part) <= most) break;
    const left = subtract(part, better).reduce((area, piece) => Math.max(area, polygonArea(piece)), 0);
    if (left > most) [claim, most] = [part, left];
  }
  return [claim];
}

/** Leaves each shape the largest of the polygons that `choose` gives. */
function withBetterNeighbours(choose: (parts: Path[][], better: PreparedGeometry[]) => Path[][]): ShapeStep {
  let count = 0;
  const describe = memoizeWeakly(({ parts, score = 0, classValue = 0 }: Shape) => {
    const geometry = preparePolygons(parts);
    // A region's mean score differs in its last digits with the blocks. On a tie the smaller one wins, so both stay.
    const area = sumAll(parts.map(polygonArea));
    const rank = [-Math.fround(score), area, classValue, ...geometry.box, ...parts[0][0].subarray(0, 8), count++];
    return { geometry, rank };
  });
  return withNeighbours(1, (shapes, neighbours) => {
    const near = indexBoxes(shapes.concat(neighbours).map(describe), ({ geometry }) => geometry.box);
    return shapes.flatMap((shape) => {
      const own = describe(shape);
      const better = near(own.geometry.box)
        .filter((other) => compareLists(other.rank, own.rank) < 0)
        .sort((a, b) => compareLists(a.rank, b.rank))
        .map(({ geometry }) => geometry);
      const left = choose(shape.parts, better);
      return left.length > 0 ? { ...shape, parts: [findLargest(left)] } : [];
    });
  });
}
