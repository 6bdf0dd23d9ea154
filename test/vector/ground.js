// Shared by the tests of georeferencing, the AOI and eval.

import { crsFromText } from "../../src/geo/crs.js";
import { loadProjection } from "../../src/geo/project.js";
import { createIo } from "../../src/io/create-io.js";
import { toGeoJson } from "../../src/vector/geojson/to-geojson.js";
import { createGeoreferencer } from "../../src/vector/georeference/georeference.js";

/** An Io whose only files are these, by name. */
export function ioWith(files = {}) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return createIo({}, { blobs: Object.fromEntries(entries) });
}

export async function gridIn(name, transform, width = 1000, height = width) {
  const crs = await crsFromText(name);
  return { grid: { crs, transform, width, height }, projection: await loadProjection(crs) };
}

/** Pixels of a ten-thousandth of a degree, with the first one's corner at 10° east on the equator. */
export const degreeGrid = () => gridIn("EPSG:4326", [1e-4, 0, 10, 0, -1e-4, 0]);

/** GeoJSON positions of pixel coordinates on that grid. */
export const positions = (path) =>
  Array.from({ length: path.length / 2 }, (_, i) => [10 + path[2 * i] / 1e4, -path[2 * i + 1] / 1e4]);

export const box = (x0, y0, x1, y1) => [x0, y0, x1, y0, x1, y1, x0, y1];
export const polygon = (...rings) => ({ kind: "polygon", parts: [rings.map((ring) => Float64Array.from(ring))] });
export const line = (...path) => ({ kind: "line", parts: [[Float64Array.from(path)]] });

export function place(on, shapes, options = {}) {
  return createGeoreferencer({ ...on, source: "scene", classes: [], asPoints: false, ...options })(shapes).map(
    toGeoJson,
  );
}
