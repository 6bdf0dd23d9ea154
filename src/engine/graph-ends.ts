// A rewrite may change what a graph takes and gives. Every session is called alike all the same, through these.
import { type ByteInput, feedBytes } from "./byte-input.js";
import type { PendingResize, RawTensor, RawTensors, ResizeMethod } from "./tensor.js";

/** A last Resize that was taken out. The graph gives `source`, and `sizes` unless the Resize had whole `scales`. */
export type MovedResize = { source: string; method: ResizeMethod } & (
  | { scales: [down: number, across: number]; sizes?: undefined }
  | { scales?: undefined; sizes: string }
);

/** How a rewritten graph's inputs and outputs differ from the original's. Plain JSON. */
export interface GraphEnds {
  /** By the name of the original's output. */
  resizes?: Record<string, MovedResize>;
  bytes?: ByteInput;
  /** The output from which it also computes the `PICKS`. */
  picksFrom?: string;
}

/** What a graph that picks classes on its device can give in place of all their scores. */
export const PICKS = {
  /** Each pixel's best channel. */
  channel: "mlm-infer/channel",
  /** That channel's value, and the same after a softmax. */
  value: "mlm-infer/value",
  softmax: "mlm-infer/softmax",
  /** Values whose minimum and maximum are those of all the scores. Some are NaN if any pixel's softmax is. */
  extremes: "mlm-infer/extremes",
};

export type PickedScore = "value" | "softmax";

/** Added to a tile's inputs, so that it passes between threads with them, and only equal requests share a batch. */
export function requestPicks(score: PickedScore): RawTensors {
  return { [PICKS[score]]: { type: "bool", dims: [1], data: Uint8Array.of(1), shared: true } };
}

/** What to feed and fetch for one call. A graph that cannot pick classes gives `outputs`, whatever was requested. */
export function planCall(given: RawTensors, outputs: string[], { resizes = {}, bytes, picksFrom }: GraphEnds = {}) {
  const request = [PICKS.value, PICKS.softmax].find((name) => name in given);
  const inputs = Object.entries(given).filter(([name]) => name !== request);
  const wanted = request && picksFrom !== undefined ? [PICKS.channel, request, PICKS.extremes] : outputs;
  const moved = new Map(Object.entries(resizes));

  function listFetches(name: string): string[] {
    const { source = name, sizes } = moved.get(name) ?? {};
    return sizes ? [source, sizes] : [source];
  }

  function readOutput(name: string, fetched: RawTensors): RawTensor {
    const resize = moved.get(name);
    return resize ? { ...fetched[resize.source], resize: measureResize(resize, fetched) } : fetched[name];
  }

  return {
    feeds: inputs.flatMap(([name, tensor]) => Object.entries(feedBytes(name, tensor, bytes))),
    fetches: wanted.flatMap(listFetches),
    readOutputs: (fetched: RawTensors) => Object.fromEntries(wanted.map((name) => [name, readOutput(name, fetched)])),
  };
}

function measureResize({ source, method, scales, sizes }: MovedResize, fetched: RawTensors): PendingResize {
  const { dims } = fetched[source];
  if (scales) return { height: dims[2] * scales[0], width: dims[3] * scales[1], method };
  const [, channels, height, width] = Array.from<number | bigint, number>(fetched[sizes].data, Number);
  if (dims.length !== 4 || channels !== dims[1]) throw new Error("the last Resize is not one of height and width");
  return { height, width, method };
}
