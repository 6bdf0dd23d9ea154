// Vector files: what each is likely meant for, and the options that they become.

import GeoJSON from "ol/format/GeoJSON.js";
import { getArea } from "ol/sphere.js";
import type { VectorPreview } from "../../web/backend.js";
import type { VectorUse } from "./entry.js";

/** Few buildings are larger, in square metres, and few plots smaller. */
const LARGEST_FOOTPRINT = 1000;
const SAMPLED = 101;

/** Only a first guess: the list shows it, and lets it be changed. */
export function guessUse(name: string, { kinds, features }: VectorPreview): VectorUse {
  if (kinds.some((kind) => kind !== "Polygon")) return "features";
  if (/aoi|area|plot|zone|parcel|field|boundar/i.test(name)) return "aoi";
  if (/footprint|building|feature/i.test(name)) return "features";
  const format = new GeoJSON();
  const areas = features
    .slice(0, SAMPLED)
    .flatMap(({ geometry }) => (geometry && format.readGeometry(geometry)) ?? [])
    .map((geometry) => getArea(geometry, { projection: "EPSG:4326" }))
    .sort((a, b) => a - b);
  return areas[areas.length >> 1] < LARGEST_FOOTPRINT ? "features" : "aoi";
}
