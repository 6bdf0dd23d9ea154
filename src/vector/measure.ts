import { geodesicArea, geodesicLength } from "../geo/ellipsoid.js";
import type { Path } from "../geometry/plane.js";
import type { Shape } from "./shape.js";

/** Of a geometry in degrees: a polygon's area in square metres, or a line's length in metres. */
export function measureSize(kind: Shape["kind"], parts: Path[][]): number {
  let size = 0;
  for (let part = 0; part < parts.length; part++) {
    const paths = parts[part];
    for (let at = 0; at < paths.length; at++)
      size += kind === "polygon" ? geodesicArea(paths[at]) : geodesicLength(paths[at]);
  }
  return size;
}
