// A tile goes to a GPU as bytes, a quarter of its size, where the device can make the very same floats of them.
import type { Kernels } from "./kernels.js";
import type { ByteScaling, RawTensor, RawTensors } from "./tensor.js";

/** The three inputs from which a rewritten graph computes the original's `image`, as `bytes * gains + floats`. */
export interface ByteInput {
  image: string;
  bytes: string;
  gains: string;
  floats: string;
}

/** Planes of floats as bytes. Undefined unless each value is exactly what `scaling` makes of a whole number to 255. */
export function packBytes(kernels: Kernels, { dims, data }: RawTensor, scaling: ByteScaling): RawTensor | undefined {
  if (dims[1] !== scaling.length) return undefined;
  const pixels = data.length / scaling.length;
  const packed = kernels.reserve("packed", data.length);
  const isExact = scaling.every(({ gain, bias }, channel) => {
    const plane = kernels.put("unpacked", data.subarray(channel * pixels, (channel + 1) * pixels));
    return kernels.call.packBytes(plane, pixels, gain, bias, packed + channel * pixels);
  });
  if (!isExact) return undefined;
  return { type: "uint8", dims, data: kernels.view(Uint8Array, packed, data.length).slice(), scaling };
}

export function unpackBytes({ dims, data }: RawTensor, scaling: ByteScaling): RawTensor {
  const floats = new Float32Array(data.length);
  const pixels = dims[2] * dims[3];
  for (let plane = 0; plane < dims[0] * dims[1]; plane++) {
    const { gain, bias } = scaling[plane % scaling.length];
    const values = Float32Array.from(
      { length: 256 },
      (_, byte) => Math.fround(byte * Math.fround(gain)) + Math.fround(bias),
    );
    for (let at = plane * pixels; at < (plane + 1) * pixels; at++) floats[at] = values[data[at] as number];
  }
  return { type: "float32", dims, data: floats };
}

function toChannels(values: number[]): RawTensor {
  return { type: "float32", dims: [1, values.length, 1, 1], data: Float32Array.from(values) };
}

/**
 * What a graph is fed for one input. One session serves tiles of both kinds by broadcasting: beside bytes the floats are
 * a bias for each channel, and beside floats the bytes are a single zero.
 */
export function feedBytes(name: string, tensor: RawTensor, input: ByteInput | undefined): RawTensors {
  const { scaling } = tensor;
  if (name !== input?.image) return { [name]: scaling ? unpackBytes(tensor, scaling) : tensor };
  if (!scaling) {
    const zero: RawTensor = { type: "uint8", dims: [1, 1, 1, 1], data: new Uint8Array(1) };
    return { [input.bytes]: zero, [input.gains]: toChannels([0]), [input.floats]: tensor };
  }
  return {
    [input.bytes]: tensor,
    [input.gains]: toChannels(scaling.map(({ gain }) => gain)),
    [input.floats]: toChannels(scaling.map(({ bias }) => bias)),
  };
}
