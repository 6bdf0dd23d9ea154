import type { Io } from "../assets/io.js";
import { type Grid, type Window, whole } from "../geo/grid.js";
import type { Bounds } from "../geo/ground.js";
import type { Projection } from "../geo/project.js";

export interface GridArea {
  window: Window | undefined;
  touches(window: Window): boolean;
  mask(window: Window): Uint8Array | undefined;
}

export interface Area {
  bounds: Bounds;
  properties: Record<string, unknown>[];
  on(grid: Grid, projection: Projection): GridArea;
}

export async function loadArea(
  options: { bbox?: readonly number[]; aoi?: string | object },
  _io: Io,
): Promise<Area | undefined> {
  if (!options.bbox) return undefined;
  const on = (grid: Grid) => ({ window: whole(grid), touches: () => true, mask: () => undefined });
  return { bounds: [...options.bbox] as Bounds, properties: [], on };
}
