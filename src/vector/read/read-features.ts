// The one way in for vector files: for --aoi, --exclude, --features, `eval` and `diff`.
import { ignore } from "../../base/ignore.js";
import type { Io } from "../../io/io.js";
import { buildLayer } from "./build-layer.js";
import { readVectorFile } from "./formats/index.js";
import type { VectorLayer } from "./layer.js";
import { openSource } from "./open-source.js";

/**
 * Reads an href with an optional #layer, "-", files in memory, or parsed GeoJSON. `role` is what the user knows it
 * as, such as "--aoi".
 */
export async function readFeatures(
  source: string | object,
  role: string,
  io: Io,
  warn: (message: string) => void = ignore,
): Promise<VectorLayer> {
  // A zone's properties are copied to every feature in it, where a bare `fid` would be taken for their own key.
  const idPrefix = role === "--aoi" ? "zone_" : "";
  const files = await openSource(source, role, io);
  if (files.length === 0) {
    const name = `The GeoJSON of ${role}`;
    return buildLayer((await import("./formats/geojson.js")).readGeoJsonValue(source, name), { name, idPrefix, warn });
  }
  const layers: VectorLayer[] = [];
  for (const file of files) {
    const name = file.layer ? `${file.name}#${file.layer}` : file.name;
    layers.push(await buildLayer(await readVectorFile(file, role, io, warn), { name, idPrefix, warn }));
  }
  return {
    name: layers.map(({ name }) => name).join(", "),
    features: layers.flatMap(({ features }) => features),
    columns: layers.flatMap(({ columns = [] }) => columns),
  };
}
