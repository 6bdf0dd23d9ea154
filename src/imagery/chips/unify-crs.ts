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
    const equivalent = await findEquivalent(own, group, kept);
    if (!equivalent) kept.push(own);
    for (const grid of group) grid.crs = equivalent ?? own;
  }
}

async function findEquivalent(own: Crs, grids: Grid[], candidates: Crs[]): Promise<Crs | undefined> {
  for (const crs of candidates) {
    let agreeing = 0;
    while (agreeing < grids.length && (await keepsPosition({ ...grids[agreeing], crs: own }, crs))) agreeing++;
    if (agreeing === grids.length) return crs;
  }
  return undefined;
}

async function keepsPosition(grid: Grid, crs: Crs): Promise<boolean> {
  const map = await loadPixelMap(grid, { ...grid, crs });
  return listCorners(whole(grid)).every(([x, y]) => {
    const [u, v] = map(x, y);
    return Math.hypot(u - x, v - y) <= MAX_SHIFT;
  });
}
