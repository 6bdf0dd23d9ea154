/** Programs write one CRS in many ways, and files can be mosaicked or stacked only if they share it. */

import { groupBy } from "../../base/lists.js";
import type { Crs, Grid } from "../../geo/grid.js";
import { regionalCrs } from "../../geo/regional.js";
import { cornersOf, pixelMap } from "../footprints.js";

/** In pixels: the precision that features are written with. */
const SAME_PLACE = 0.01;

/** Gives grids their region's datum shift, and an earlier grid's CRS wherever that moves none of them. In place. */
export async function unifyCrs(grids: Grid[], warn: (message: string) => void): Promise<void> {
  const kept: Crs[] = [];
  for (const group of groupBy(grids, ({ crs }) => crs)) {
    const own = await regionalCrs(group[0].crs, group);
    if (own.doubt) warn(own.doubt);
    const twin = await findTwin(own, group, kept);
    if (!twin) kept.push(own);
    for (const grid of group) grid.crs = twin ?? own;
  }
}

async function findTwin(own: Crs, grids: Grid[], candidates: Crs[]): Promise<Crs | undefined> {
  for (const crs of candidates) {
    let agreeing = 0;
    while (agreeing < grids.length && (await staysPut({ ...grids[agreeing], crs: own }, crs))) agreeing++;
    if (agreeing === grids.length) return crs;
  }
  return undefined;
}

async function staysPut(grid: Grid, crs: Crs): Promise<boolean> {
  const map = await pixelMap(grid, { ...grid, crs });
  return cornersOf(grid).every(([x, y]) => {
    const [u, v] = map(x, y);
    return Math.hypot(u - x, v - y) <= SAME_PLACE;
  });
}
