// Features on their way to the caller, in messages that each take its event loop a few milliseconds.
import { type FeatureTags, tagFeatures } from "../output/tags.js";
import type { Feature } from "../vector/feature.js";
import { toGeoJson } from "../vector/geojson/to-geojson.js";
import type { MapFeature } from "./types.js";

/** Whole features, or a step in building one that is too large for a message. */
export type FeatureMessage =
  | { features: Feature[] }
  /** The feature with no coordinates yet. */
  | { start: MapFeature }
  /** Entries to append to the nested coordinate list at this path. As JSON, whose numbers V8 parses unboxed. */
  | { at: number[]; entries: string }
  | { finish: true };

const MESSAGE_NUMBERS = 20_000;
/** What a feature and each of its paths cost the caller besides their coordinates, in numbers. */
const FEATURE_COST = 60;
const PATH_COST = 10;

function estimateCost({ parts, properties }: Feature): number {
  let own = FEATURE_COST;
  for (const value of Object.values(properties)) if (Array.isArray(value)) own += value.length;
  return parts.flat().reduce((sum, path) => sum + PATH_COST + path.length, own);
}

const countNumbers = (entry: unknown): number =>
  Array.isArray(entry) ? entry.reduce((sum: number, inner) => sum + countNumbers(inner), 1) : 1;

function* sliceCoordinates(list: unknown[], at: number[]): Generator<FeatureMessage> {
  let entries: unknown[] = [];
  let numbers = 0;
  for (const [index, entry] of list.entries()) {
    const size = countNumbers(entry);
    const isLarge = size > MESSAGE_NUMBERS;
    entries.push(isLarge ? [] : entry);
    numbers += size;
    if (numbers < MESSAGE_NUMBERS) continue;
    yield { at, entries: JSON.stringify(entries) };
    [entries, numbers] = [[], 0];
    if (isLarge) yield* sliceCoordinates(entry as unknown[], [...at, index]);
  }
  if (entries.length > 0) yield { at, entries: JSON.stringify(entries) };
}

function* splitFeature(feature: Feature): Generator<FeatureMessage> {
  const whole = toGeoJson(feature) as MapFeature;
  const { coordinates } = whole.geometry as { coordinates: unknown[] };
  yield { start: { ...whole, geometry: { ...whole.geometry, coordinates: [] } } as MapFeature };
  yield* sliceCoordinates(coordinates, []);
  yield { finish: true };
}

export async function* toMessages(
  batches: AsyncIterable<{ features: Feature[] }>,
  tags?: FeatureTags,
): AsyncGenerator<FeatureMessage> {
  for await (const batch of batches) {
    let features: Feature[] = [];
    let numbers = 0;
    for (const feature of tags ? tagFeatures(batch.features, tags) : batch.features) {
      const cost = estimateCost(feature);
      if (features.length > 0 && numbers + cost > MESSAGE_NUMBERS) {
        yield { features };
        [features, numbers] = [[], 0];
      }
      if (cost > MESSAGE_NUMBERS) yield* splitFeature(feature);
      else {
        features.push(feature);
        numbers += cost;
      }
    }
    if (features.length > 0) yield { features };
  }
}

/** Reassembles one run's messages, in order. Each call returns the features that its message completes. */
export function createReceiver(): (message: FeatureMessage) => MapFeature[] {
  let partial: MapFeature;
  return (message) => {
    if ("features" in message) return message.features.map(toGeoJson) as MapFeature[];
    if ("finish" in message) return [partial];
    if ("start" in message) partial = message.start;
    else {
      const { coordinates } = partial.geometry as { coordinates: unknown[] };
      message.at.reduce((list, index) => list[index] as unknown[], coordinates).push(...JSON.parse(message.entries));
    }
    return [];
  };
}
