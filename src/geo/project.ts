import { memoize } from "../base/memoize.js";
import { getMessage } from "../errors.js";
import type { Point } from "../geometry/plane.js";
import { unsupportedCrs } from "./errors.js";
import type { Crs } from "./grid.js";
import { type Projection, wellKnownProjection } from "./well-known.js";

export type { Projection };

const projections = new Map<string, Promise<Projection>>();

export function loadProjection(crs: Crs): Promise<Projection> {
  return memoize(projections, crs.definition, async () => wellKnownProjection(crs.epsg ?? 0) ?? loadProj4(crs));
}

/** Whether coordinates are angles. */
export function isGeographic(crs: Crs): boolean {
  return crs.definition.startsWith("+proj=longlat");
}

async function loadProj4(crs: Crs): Promise<Projection> {
  const { default: proj4 } = await import("proj4/dist/proj4.js");
  try {
    const converter = proj4(crs.definition, "EPSG:4326");
    // proj4 takes every angle for degrees, and some French systems count in grads.
    const unit = isGeographic(crs) ? Number(/\+to_meter=(\S+)/.exec(crs.definition)?.[1] ?? 1) : 1;
    return {
      toLonLat: guarded(([x, y]) => converter.forward([x * unit, y * unit], true)),
      fromLonLat: guarded((point) => converter.inverse(point, true).map((value) => value / unit)),
    };
  } catch (cause) {
    throw unsupportedCrs(`The CRS ${crs.name} cannot be used: ${getMessage(cause).slice(0, 200)}`, cause);
  }
}

/** Off its domain proj4 throws, or gives null or infinity, as each projection sees fit. */
function guarded(convert: (point: Point) => number[]): (x: number, y: number) => Point {
  return (x, y) => {
    try {
      const [u, v] = convert([x, y]);
      return Number.isFinite(u) && Number.isFinite(v) ? [u, v] : [Number.NaN, Number.NaN];
    } catch {
      return [Number.NaN, Number.NaN];
    }
  };
}
