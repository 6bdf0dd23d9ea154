// Encodes features for writers that are in another thread.
import type { Column, Feature } from "../vector/feature.js";
import { ATTRIBUTES, createEncoder, type FeatureEncoding, WKB } from "./encode.js";
import type { EncodedBatch, EncodingName, EncodingRequest } from "./results.js";
import { tagFeatures } from "./tags.js";

const ENCODINGS: Record<EncodingName, (columns: Column[]) => Promise<FeatureEncoding>> = {
  geojson: async () => (await import("./geojson.js")).GEOJSON_MEMBERS,
  geojsonl: async () => (await import("./geojson.js")).GEOJSON_LINES,
  geojsonseq: async () => (await import("./geojson.js")).GEOJSON_SEQUENCE,
  csv: async (columns) => (await import("./csv.js")).createCsvEncoding(columns),
  flatgeobuf: async (columns) => (await import("./flatgeobuf.js")).createFlatGeobufEncoding(columns),
  wkb: async () => WKB,
  attributes: async () => ATTRIBUTES,
};

/** GeoJSON is always in degrees, and so are the bounds of a STAC item. */
const PROJECTED: EncodingName[] = ["csv", "flatgeobuf", "wkb"];

/** Gives a function that encodes features in every way that is asked for, into bytes that are the caller's own. */
export async function loadEncoders({ names, columns, tags, target }: EncodingRequest) {
  const encoders = await Promise.all(names.map(async (name) => createEncoder(await ENCODINGS[name](columns))));
  const project = target && (await (await import("./crs/project.js")).loadFeatureProjector(target));
  return (features: Feature[]): EncodedBatch["parts"] => {
    const tagged = tags ? tagFeatures(features, tags) : features;
    const projected = project?.(tagged) ?? tagged;
    const entries = names.map((name, index) => {
      // A summary or a STAC item describes what the model found, whatever the files are to say of it.
      const parts = encoders[index](name === "attributes" ? features : PROJECTED.includes(name) ? projected : tagged);
      return [name, Array.from(parts, (part) => ({ ...part, bytes: part.bytes.slice() }))];
    });
    return Object.fromEntries(entries);
  };
}
