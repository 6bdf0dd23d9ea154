// An old datum has a shift to WGS 84 for each country or region, and they differ by ten metres or more.
import { lookUpShifts } from "./epsg.js";
import type { Crs, Grid } from "./grid.js";
import { createPixelProjection } from "./ground.js";
import { formatParams, parseParams } from "./parsed-crs.js";
import { loadProjection } from "./project.js";

/** The CRS with the datum shift that PROJ would choose where these grids are. If they differ, the first decides. */
export async function chooseDatumShift(crs: Crs, grids: Grid[]): Promise<Crs> {
  const regions = crs.datum ? await lookUpShifts(crs.datum) : [];
  if (regions.length === 0) return crs;
  const projection = await loadProjection(crs);
  const [shift, ...others] = grids.map((grid) => {
    const [lon, lat] = createPixelProjection(grid, projection).toLonLat(grid.width / 2, grid.height / 2);
    const contains = ([west, south, east, north]: number[]) =>
      lat >= south && lat <= north && (west <= east ? lon >= west && lon <= east : lon >= west || lon <= east);
    return regions.find(({ bounds }) => contains(bounds))?.shift;
  });
  if (!shift) return crs;
  const { towgs84: _, ...parameters } = parseParams(crs.definition);
  const definition = formatParams(shift.some(Boolean) ? { ...parameters, towgs84: shift.join() } : parameters);
  if (others.every((other) => `${other}` === `${shift}`)) return { ...crs, definition };
  const warning = `Positions may be metres off: the imagery's regions have different shifts from ${crs.name} to WGS 84.`;
  return { ...crs, definition, warning: crs.warning ?? warning };
}
