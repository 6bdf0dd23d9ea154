// Features in degrees become features in the CRS of --dst-crs. It keeps no state, and so may run in any thread.
import { clamp } from "../../base/numbers.js";
import { InferError } from "../../errors.js";
import { type Affine, apply, type Crs, invert } from "../../geo/grid.js";
import { measureEdgeDeviation } from "../../geo/ground.js";
import { parseParams } from "../../geo/parsed-crs.js";
import { isGeographic, loadProjection, type Projection } from "../../geo/project.js";
import { RADIANS, wrapLongitude } from "../../geo/well-known.js";
import type { Edge } from "../../geometry/edges.js";
import { orientRings, type Path, type Point } from "../../geometry/plane.js";
import { snapRound } from "../../geometry/snap-round.js";
import type { Feature } from "../../vector/feature.js";
import type { CrsTarget } from "../results.js";

/** Near enough, and a power of ten, so that decimals of a degree are decimals of a metre. */
const DEGREE_METRES = 1e5;
/** In degrees. A position that comes back further off than a metre is outside the projection's domain. */
const [EXACT, MAX_DRIFT] = [1e-11, 1e-5];
/** In metres: as fine as a coordinate gets unless its pixels are finer. */
const FINE_STEP = 1e-4;
/** In degrees. A shorter edge keeps just its ends, as it does in ogr2ogr. */
const LONG_EDGE = 0.1;
/** In steps of rounding: a pixel or more. */
const MAX_BEND = 1000;
/** In metres. A short edge that is projected to more than this leaps across the cut of a world map. */
const LEAP = 1e6;

function offMapError({ name }: Crs, lon: number, lat: number): InferError {
  const place = `${lon.toFixed(4)}, ${lat.toFixed(4)}`;
  return new InferError(
    "option",
    `--dst-crs ${name} cannot show the results at ${place}: its map ends there, or before.`,
    {
      hint: "Choose a CRS that is meant for that place, such as its UTM zone, or --dst-crs native.",
    },
  );
}

/**
 * Gives a function from degrees to a CRS. It undoes `toLonLat` exactly, as proj4's own inverse does not: that is
 * millimetres off after a datum shift, and gives a wrong place for one outside the domain.
 */
export async function createLocator(crs: Crs): Promise<Projection["fromLonLat"]> {
  const { fromLonLat, toLonLat } = await loadProjection(crs);
  const isInDegrees = isGeographic(crs) && (parseParams(crs.definition).to_meter ?? 1) === 1;
  return (lon, lat) => {
    let [x, y] = fromLonLat(lon, lat);
    const [lonBack, latBack] = toLonLat(x, y);
    const drift = Math.abs(wrapLongitude(lonBack - lon)) * Math.cos(lat * RADIANS) + Math.abs(latBack - lat);
    if (!(drift <= MAX_DRIFT)) throw offMapError(crs, lon, lat);
    if (drift > EXACT) {
      const [u, v] = fromLonLat(wrapLongitude(lonBack, lon), latBack);
      [x, y] = [2 * x - u, 2 * y - v];
    }
    // A datum shift must not carry a vertex round to the far side of the antimeridian.
    return [isInDegrees ? wrapLongitude(x, lon) : x, y];
  };
}

/** Gives a function that puts a position on a pixel's edge, if it is within `tolerance` of one. */
function createSnapper(transform: Affine) {
  const inverse = invert(transform);
  const size = Math.hypot(transform[0], transform[3]);
  return (position: Point, tolerance: number): Point => {
    const snap = (pixel: number) =>
      Math.abs(pixel - Math.round(pixel)) * size <= tolerance ? Math.round(pixel) : pixel;
    const [column, row] = apply(inverse, ...position);
    return apply(transform, snap(column), snap(row));
  };
}

const isCutAt180 = (parts: Path[][]) =>
  [-180, 180].every((side) => parts.some(([shell]) => shell.some((value) => value === side)));

export async function loadFeatureProjector({ crs, pixels }: CrsTarget): Promise<(features: Feature[]) => Feature[]> {
  const [projection, locate] = [await loadProjection(crs), await createLocator(crs)];
  const snap = pixels && createSnapper(pixels);
  const unitMetres = Number(parseParams(crs.definition).to_meter ?? 1) * (isGeographic(crs) ? DEGREE_METRES : 1);

  /** `step` is the feature's rounding in degrees, as a length in the CRS's units. */
  function projectPath(path: Path, closed: boolean, step: number): Path {
    const projected: number[] = [];
    function place(lon: number, lat: number): Edge {
      const position = locate(clamp(lon, -180, 180), clamp(lat, -90, 90));
      // What was cut to a zone has been rounded in degrees, by half a step along each axis.
      return [lon, lat, ...(snap?.(position, 0.8 * step) ?? position)];
    }
    /** Adds the vertices that an edge needs between its ends. */
    function divide(from: Edge, to: Edge): void {
      const [[lon0, lat0, x0, y0], [lon1, lat1, x1, y1]] = [from, to];
      if (Math.abs(lon1 - lon0) + Math.abs(lat1 - lat0) <= LONG_EDGE) {
        if ((Math.abs(x1 - x0) + Math.abs(y1 - y0)) * unitMetres > LEAP) throw offMapError(crs, lon0, lat0);
      } else if (!(measureEdgeDeviation(projection, [lon0, lat0, lon1, lat1], [x0, y0, x1, y1]) <= MAX_BEND * step)) {
        const middle = place((lon0 + lon1) / 2, (lat0 + lat1) / 2);
        divide(from, middle);
        projected.push(middle[2], middle[3]);
        divide(middle, to);
      }
    }
    const first = place(path[0], path[1]);
    let last = first;
    projected.push(first[2], first[3]);
    for (let i = 2; i < path.length; i += 2) {
      const next = place(path[i], path[i + 1]);
      divide(last, next);
      projected.push(next[2], next[3]);
      last = next;
    }
    if (closed) divide(last, first);
    return Float64Array.from(projected);
  }

  function project(feature: Feature): Feature {
    const stepMetres = DEGREE_METRES / 10 ** feature.decimals;
    // A digit more than in degrees, so that what was valid at that rounding stays so at this.
    const finer = clamp(FINE_STEP, stepMetres / 10, stepMetres);
    const decimals = Math.max(0, Math.ceil(Math.log10(unitMetres / finer) - 1e-9));
    const closed = feature.kind === "polygon";
    const parts = feature.parts.map((paths) => paths.map((path) => projectPath(path, closed, stepMetres / unitMetres)));
    if (!closed) return { ...feature, parts, decimals };
    // Some systems are mirrored.
    parts.forEach(orientRings);
    // Where the CRS runs on across the antimeridian, the cut edges coincide and cancel.
    return { ...feature, parts: isCutAt180(feature.parts) ? snapRound(parts.flat(), decimals) : parts, decimals };
  }

  return (features) => features.map(project);
}
