// Shared by the tests of diff and eval.
import { openComparison } from "../../src/jobs/compare/comparison.js";
import { toGeoJson } from "../../src/vector/geojson/to-geojson.js";
import { box, positions } from "../vector/ground.js";

const toFeature = (type, coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type, coordinates },
});

/** In the pixels of `positions`, which are about 11 m. */
export const rectangle = (sides, properties) => toFeature("Polygon", [positions(box(...sides))], properties);
export const square = (x, properties) => rectangle([x, 0, x + 10, 10], properties);
export const point = (x, y, properties) => toFeature("Point", positions([x, y])[0], properties);
export const path = (vertices, properties) => toFeature("LineString", positions(vertices), properties);

/** Compares in this process. Gives the report, the layer as GeoJSON, its schema, and the warnings. */
export async function compare(comparer, sources, { distance, ignoreClass, imagery, output, ...options } = {}) {
  const warnings = [];
  const request = { sources, options, distance, ignoreClass, imagery, output };
  const { report, openLayer, write, close } = await openComparison(comparer, request, {
    warn: (message) => warnings.push(message),
  });
  try {
    if (output) return await write().then(() => ({ report, warnings }));
    const { schema, batches } = openLayer();
    const features = [];
    for await (const batch of batches()) features.push(...batch.features.map(toGeoJson));
    return { report, features, properties: features.map(({ properties }) => properties), schema, warnings };
  } finally {
    await close();
  }
}
