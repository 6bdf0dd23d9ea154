// A writer of features has two halves: an encoding, which keeps no state and so may run in any thread, and the
// rest, which takes the encoded features in order.
import type { Feature } from "../vector/feature.js";
import { ByteBuffer } from "./bytes.js";
import { getGeometryType, hasGeometry, measureBounds, putWkb } from "./geometry.js";
import type { EncodedFeatures, EncodingName, OutputSink, ResultBatch, ResultWriter } from "./results.js";

export interface FeatureEncoding {
  /** By which `encodings.ts` finds it in another thread. */
  name: EncodingName;
  /** Writes one feature's record. */
  put?(out: ByteBuffer, feature: Feature): void;
  /** Whether its writer needs each feature's bounds, and the geometry types. */
  withBounds?: boolean;
  /** Whether its writer needs each feature's properties and zone. */
  withAttributes?: boolean;
}

/** Gives a function that encodes features about a megabyte at a time. A part's bytes are reused for the next. */
export function createEncoder({ put, withBounds, withAttributes }: FeatureEncoding) {
  const out = new ByteBuffer();

  function encodePart(features: Feature[], start: number): EncodedFeatures {
    const ends: number[] = [];
    for (let at = start; at < features.length && !out.full; at++) {
      put?.(out, features[at]);
      ends.push(out.length);
    }
    const taken = features.slice(start, start + ends.length);
    const bounds = new Float64Array(withBounds ? 4 * taken.length : 0);
    if (withBounds) for (const [index, feature] of taken.entries()) bounds.set(measureBounds(feature), 4 * index);
    return {
      bytes: out.take(),
      ends: new Uint32Array(ends),
      bounds,
      types: withBounds ? [...new Set(taken.filter(hasGeometry).map(getGeometryType))] : [],
      attributes: withAttributes ? taken.map(({ properties, zone }) => ({ properties, zone })) : [],
    };
  }

  return function* (features: Feature[]): Generator<EncodedFeatures> {
    for (let start = 0; start < features.length; ) {
      const part = encodePart(features, start);
      start += part.ends.length;
      yield part;
    }
  };
}

/** A writer's `write`, which encodes a batch's features unless another thread has. */
export function writeEncoded(
  encoding: FeatureEncoding,
  write: (part: EncodedFeatures, batch: ResultBatch) => void | Promise<void>,
): Pick<ResultWriter, "encoding" | "write"> {
  const encode = createEncoder(encoding);
  return {
    encoding: encoding.name,
    async write(batch) {
      for (const part of batch.encoded?.parts[encoding.name] ?? encode(batch.features)) await write(part, batch);
    },
  };
}

export const getRecord = ({ bytes, ends }: EncodedFeatures, index: number): Uint8Array =>
  bytes.subarray(index > 0 ? ends[index - 1] : 0, ends[index]);

/** What surrounds the records of a text format. */
interface TextFrame {
  header?: string;
  /** Each record starts with this many bytes that part it from the one before, which the first goes without. */
  separatorBytes?: number;
  footer?: string;
}

/** Nothing reaches the sink before the first feature, so a run that fails early leaves a pipe empty. */
export function createTextWriter(sink: OutputSink, encoding: FeatureEncoding, frame: TextFrame = {}): ResultWriter {
  const { header = "", separatorBytes = 0, footer = "" } = frame;
  const writeText = (text: string) => text && sink.write(new TextEncoder().encode(text));
  let isEmpty = true;
  return {
    ...writeEncoded(encoding, async ({ bytes }) => {
      if (isEmpty) await writeText(header);
      await sink.write(isEmpty ? bytes.subarray(separatorBytes) : bytes);
      isEmpty = false;
    }),
    async finish() {
      await writeText(isEmpty ? header + footer : footer);
    },
  };
}

/** For a writer that only counts and measures features. */
export const ATTRIBUTES: FeatureEncoding = { name: "attributes", withBounds: true, withAttributes: true };

/** For a table, whose writer adds the properties. */
export const WKB: FeatureEncoding = { name: "wkb", put: putWkb, withBounds: true, withAttributes: true };
