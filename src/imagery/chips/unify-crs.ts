/** Programs spell one CRS in many ways, and files can be mosaicked or stacked only if they share it. */
import type { Crs, Grid } from "../../geo/grid.js";
import { cornersOf, pixelMap } from "../footprints.js";
import { groupBy } from "../lists.js";

/** In pixels: the precision that features are written with. */
const SAME_PLACE = 0.01;

/** Gives files an earlier file's CRS wherever that moves none of them. It changes them in place. */
export async function unifyCrs<T extends { grid: Grid }>(files: T[]): Promise<T[]> {
  const kept: Crs[] = [];
  for (const group of groupBy(files, ({ grid }) => grid.crs)) {
    const twin = await findTwin(group, kept);
    if (twin) for (const file of group) file.grid = { ...file.grid, crs: twin };
    else kept.push(group[0].grid.crs);
  }
  return files;
}

async function findTwin(files: { grid: Grid }[], candidates: Crs[]): Promise<Crs | undefined> {
  for (const crs of candidates) {
    let agreeing = 0;
    while (agreeing < files.length && (await staysPut(files[agreeing].grid, crs))) agreeing++;
    if (agreeing === files.length) return crs;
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
