// Features on their way to the caller, in messages that each take its event loop a few milliseconds.
import type { Feature } from "../vector/feature.js";
import { toGeoJson } from "../vector/geojson.js";
import type { MapFeature } from "./types.js";

/** Whole features, or a step in building one that is too large for a message. */
export type Message =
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

function costOf({ parts, properties: { embedding } }: Feature): number {
  const own = FEATURE_COST + (Array.isArray(embedding) ? embedding.length : 0);
  return parts.flat().reduce((sum, path) => sum + PATH_COST + path.length, own);
}

const numbersIn = (entry: unknown): number =>
  Array.isArray(entry) ? entry.reduce((sum: number, inner) => sum + numbersIn(inner), 1) : 1;

function* slicesOf(list: unknown[], at: number[]): Generator<Message> {
  let entries: unknown[] = [];
  let numbers = 0;
  for (const [index, entry] of list.entries()) {
    const size = numbersIn(entry);
    const isLarge = size > MESSAGE_NUMBERS;
    entries.push(isLarge ? [] : entry);
    numbers += size;
    if (numbers < MESSAGE_NUMBERS) continue;
    yield { at, entries: JSON.stringify(entries) };
    [entries, numbers] = [[], 0];
    if (isLarge) yield* slicesOf(entry as unknown[], [...at, index]);
  }
  if (entries.length > 0) yield { at, entries: JSON.stringify(entries) };
}

function* inSteps(feature: Feature): Generator<Message> {
  const whole = toGeoJson(feature) as MapFeature;
  const { coordinates } = whole.geometry as { coordinates: unknown[] };
  yield { start: { ...whole, geometry: { ...whole.geometry, coordinates: [] } } as MapFeature };
  yield* slicesOf(coordinates, []);
  yield { finish: true };
}

export async function* messagesOf(batches: AsyncIterable<{ features: Feature[] }>): AsyncGenerator<Message> {
  for await (const batch of batches) {
    let features: Feature[] = [];
    let numbers = 0;
    for (const feature of batch.features) {
      const cost = costOf(feature);
      if (features.length > 0 && numbers + cost > MESSAGE_NUMBERS) {
        yield { features };
        [features, numbers] = [[], 0];
      }
      if (cost > MESSAGE_NUMBERS) yield* inSteps(feature);
      else {
        features.push(feature);
        numbers += cost;
      }
    }
    if (features.length > 0) yield { features };
  }
}

/** Reassembles one run's messages, in order. Each call returns the features that its message completes. */
export function createReceiver(): (message: Message) => MapFeature[] {
  let growing: MapFeature;
  return (message) => {
    if ("features" in message) return message.features.map(toGeoJson) as MapFeature[];
    if ("finish" in message) return [growing];
    if ("start" in message) growing = message.start;
    else {
      const { coordinates } = growing.geometry as { coordinates: unknown[] };
      message.at.reduce((list, index) => list[index] as unknown[], coordinates).push(...JSON.parse(message.entries));
    }
    return [];
  };
}
