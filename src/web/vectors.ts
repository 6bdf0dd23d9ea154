// A user's vector files, for a page to draw and to tell an area from features.
import type { Feature } from "geojson";
import type { BackendCall } from "../api/backend.js";
import { refuse } from "../errors.js";
import { narrowestBounds } from "../geo/antimeridian.js";
import { measureBox } from "../geometry/plane.js";
import { bindIo, type Platform } from "../run/platform.js";
import { toGeoJson } from "../vector/geojson/to-geojson.js";
import { GIVEN_DECIMALS, toGeometry } from "../vector/read/layer.js";
import { readFeatures } from "../vector/read/read-features.js";

const MAX_DRAWN = 20_000;
const KINDS = { point: "Point", line: "LineString", polygon: "Polygon" } as const;

/** Features with no geometry are left out. In `bounds`, west is greater than east if they cross the antimeridian. */
export async function readVectors({ options, hooks }: BackendCall, given: (File | string)[], platform: Platform) {
  const files = given.filter((source) => source instanceof File);
  const hrefs = given.filter((source) => typeof source === "string").map(platform.locate);
  const io = bindIo(platform, options, hrefs, hooks);
  // Files are one source, so that a Shapefile finds its parts.
  const sources = files.length > 0 ? [files, ...hrefs] : hrefs;
  const layers = await Promise.all(sources.map((source) => readFeatures(source, "The map", io, hooks.warn)));
  const placed = layers
    .flatMap(({ features }) => features)
    .map((feature) => ({ ...toGeometry(feature), properties: feature.properties, decimals: GIVEN_DECIMALS }))
    .filter(({ parts }) => parts.length > 0);
  if (placed.length === 0)
    refuse(
      `${layers.map(({ name }) => name).join(", ")} has no geometry.`,
      "Give a file of polygons, lines or points.",
    );
  return {
    count: placed.length,
    kinds: [...new Set(placed.map(({ kind }) => KINDS[kind]))],
    bounds: narrowestBounds(placed.flatMap(({ parts }) => parts.map((paths) => measureBox(paths)))),
    features: placed.slice(0, MAX_DRAWN).map(toGeoJson) as Feature[],
  };
}
