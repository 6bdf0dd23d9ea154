import { memoizeWeakly } from "../../base/memoize.js";
import { toBox, type Window } from "../../geo/grid.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { boxContains, padBox, trimRing } from "../../geometry/plane.js";
import { toList, toPath } from "../aoi/plain-paths.js";
import type { PooledTarget } from "./target.js";

const indexTargets = memoizeWeakly((targets: PooledTarget[]) => indexBoxes(targets, ({ box }) => box));

/** The targets that may have pixels in a window. A district is sent to each block with only the vertices near it. */
export function findTargets(targets: PooledTarget[], window: Window): PooledTarget[] {
  const near = padBox(toBox(window), 1);
  return indexTargets(targets)(near).map((target) => {
    if (boxContains(near, target.box)) return target;
    const { rings, points } = target;
    const isNear = (at: number) =>
      points && boxContains(near, [points[at], points[at + 1], points[at], points[at + 1]]);
    return {
      ...target,
      rings: rings?.map((ring) => toList(trimRing(toPath(ring), near))),
      points: points?.filter((_, at) => isNear(at - (at % 2))),
    };
  });
}
