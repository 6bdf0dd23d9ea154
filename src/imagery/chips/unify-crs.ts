/** Programs write one CRS in many ways, and files can be mosaicked or stacked only if they share it. */
import { groupBy } from "../../base/lists.js";
import { chooseDatumShift } from "../../geo/datum-shift.js";
import { type Crs, type Grid, listCorners, whole } from "../../geo/grid.js";
import { loadPixelMap } from "../footprints.js";

/** In pixels: the precision that features are written with. */
const MAX_SHIFT = 0.01;

/** Gives grids their region's datum shift, and an earlier grid's CRS wherever that moves none of them. In place. */
export async function unifyCrs(grids: Grid[], warn: (message: string) => void): Promise<void> {
  const kept: Crs[] = [];
  for (const group of groupBy(grids, ({ crs }) => crs)) {
    const own = await chooseDatumShift(group[0].crs, group);
    if (own.warning) warn(own.warning);
    let equivalent: Crs | undefined;
    for (const crs of kept) if (!equivalent && (await isEquivalent(own, crs, group))) equivalent = crs;
    if (!equivalent) kept.push(own);
    for (const grid of group) grid.crs = equivalent ?? own;
  }
}

/** Whether the grids stay where they are, if their CRS is taken to be `other` in place of `own`. */
async function isEquivalent(own: Crs, other: Crs, grids: Grid[]): Promise<boolean> {
  for (const grid of grids) {
    const map = await loadPixelMap({ ...grid, crs: own }, { ...grid, crs: other });
    for (const [x, y] of listCorners(whole(grid))) {
      const [u, v] = map(x, y);
      if (!(Math.hypot(u - x, v - y) <= MAX_SHIFT)) return false;
    }
  }
  return true;
}
