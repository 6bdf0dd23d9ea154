import { chain } from "../../base/lists.js";
import { free } from "../../base/memory.js";
import type { Size, Window } from "../../geo/grid.js";
import { expandSpans, listSpans, type RegionSpan } from "../polygonize/spans.js";
import type { RegionStitcher } from "../polygonize/stitch.js";
import { refuseHugeRegion } from "./flood.js";
import { compactMask, type MaskRuns, mergeMasks } from "./mask-runs.js";
import { CLOSED, type SplitPieces, splitRegions } from "./split.js";

/** Of pixels that wait for a seed. Holding more would take many gigabytes. */
const MAX_PENDING = 2 ** 27;

const measure = ({ rows, planes }: MaskRuns) => rows.length + planes[0].length;

/**
 * Passes on each window's finished pieces, and splits what the windows left pending after each row of them.
 * Label n is `classValues[n - 1]`.
 */
export function stitchPieces(scene: Size, classValues: number[]): RegionStitcher<SplitPieces> {
  let masks: MaskRuns[] = [];
  /** The size of `masks` now, and when they were last split. */
  let [size, leftOver] = [0, 0];
  let nextRow = 0;

  function hold(mask: MaskRuns): void {
    if (mask.rows.length > 0) masks.push(mask);
    size += measure(mask);
  }

  /** Splits all that is held, which is complete above the row `bottom`. */
  function split(bottom: number): Iterable<RegionSpan> {
    // A huge piece waits for many rows. Splitting only when as much again has come keeps the total time linear.
    if (size === 0 || (bottom !== CLOSED && size < 2 * leftOver)) return [];
    const merged = mergeMasks(masks);
    [masks, size] = [[], 0];
    const { finished, pending } = splitRegions(merged, { left: CLOSED, top: CLOSED, right: CLOSED, bottom });
    compactMask(pending);
    merged.planes.forEach(free);
    if (pending.planes[0].length > MAX_PENDING) refuseHugeRegion(pending.planes[0].length);
    hold(pending);
    leftOver = size;
    return listSpans(finished, classValues);
  }

  function advanceTo(row: number): Iterable<RegionSpan> {
    if (row <= nextRow) return [];
    nextRow = row;
    return split(row < scene.height ? row : CLOSED);
  }

  return {
    add({ finished, pending }, { x, y, width, height }: Window) {
      // The last windows of the row before may have been skipped.
      const before = advanceTo(y);
      hold(pending);
      const after = x + width < scene.width ? [] : advanceTo(y + height);
      return chain([before, listSpans(finished, classValues), after]);
    },
    settled: () => masks.reduce((row, { rows }) => Math.min(row, rows[0]), nextRow),
    finish: () => [...expandSpans(advanceTo(scene.height))],
  };
}
