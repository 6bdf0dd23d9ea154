// Bytes in and classes out are other ways to call a rewritten graph. Each must agree with its plain way.
import { unpackBytes } from "../../engine/byte-input.js";
import { type GraphEnds, PICKS, requestPicks } from "../../engine/graph-ends.js";
import type { RawTensors, Tensor, Tensors } from "../../engine/tensor.js";

interface DeviceTrial {
  /** Undefined if the graph throws. */
  run(tile: RawTensors): Promise<Tensors | undefined>;
  agree(found: Tensors, expected: Tensors): boolean;
}

async function tryBytes(tile: RawTensors, image: string, { run, agree }: DeviceTrial): Promise<boolean> {
  const { dims, data } = tile[image];
  const floats = data as Float32Array;
  const level = floats.reduce((a, b) => Math.max(a, b)) / 255;
  // Channels differ, so that they cannot be confused.
  const scaling = Array.from({ length: dims[1] }, (_, i) => ({ gain: level / (1 + (i % 3) / 8), bias: level * i }));
  const bytes = { type: "uint8", dims, data: Uint8Array.from(floats, (value) => value / level), scaling } as const;
  const found = await run({ ...tile, [image]: bytes });
  const expected = await run({ ...tile, [image]: unpackBytes(bytes, scaling) });
  return found !== undefined && expected !== undefined && agree(found, expected);
}

const toPlane = (data: Float32Array): Tensor => ({ shape: [data.length], data });

function findExtremes({ data }: Tensor): Tensor {
  const floats = data as Float32Array;
  return toPlane(
    Float32Array.of(
      floats.reduce((a, b) => Math.min(a, b)),
      floats.reduce((a, b) => Math.max(a, b)),
    ),
  );
}

async function tryPicks(tile: RawTensors, output: string, { run, agree }: DeviceTrial): Promise<boolean> {
  const scores = (await run(tile))?.[output];
  const withValue = await run({ ...tile, ...requestPicks("value") });
  const withSoftmax = await run({ ...tile, ...requestPicks("softmax") });
  if (!scores || !withValue || !withSoftmax) return false;

  const pixels = scores.data.length / scores.shape[1];
  const mapPixels = (read: (pixel: number) => number) => toPlane(new Float32Array(pixels).map((_, at) => read(at)));
  function reduceChannels(pixel: number, first: number, add: (total: number, score: number) => number): number {
    let total = first;
    for (let at = pixel; scores && at < scores.data.length; at += pixels) total = add(total, scores.data[at]);
    return total;
  }
  const value = mapPixels((at) => reduceChannels(at, -Infinity, Math.max));
  const softmax = mapPixels((at) => 1 / reduceChannels(at, 0, (sum, score) => sum + Math.exp(score - value.data[at])));
  const found = {
    // By its score, since a near tie may go either way.
    channel: mapPixels((at) => scores.data[withValue[PICKS.channel].data[at] * pixels + at]),
    value: mapPixels((at) => withValue[PICKS.value].data[at]),
    softmax: mapPixels((at) => withSoftmax[PICKS.softmax].data[at]),
    extremes: findExtremes(withValue[PICKS.extremes]),
  };
  return agree(found, { channel: value, value, softmax, extremes: findExtremes(scores) });
}

export async function tryDeviceEnds(tile: RawTensors, { bytes, picksFrom }: GraphEnds, trial: DeviceTrial) {
  if (bytes && !(await tryBytes(tile, bytes.image, trial))) return false;
  return picksFrom === undefined || tryPicks(tile, picksFrom, trial);
}
