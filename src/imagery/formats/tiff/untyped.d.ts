// The parts that we use of two packages that come without types.

declare module "pako/lib/zlib/inflate.js" {
  export interface Stream {
    input?: Uint8Array;
    output?: Uint8Array;
    next_in: number;
    next_out: number;
    msg?: string;
  }
  const zlib: { inflateInit(stream: Stream): number; inflate(stream: Stream, flush: number): number };
  export default zlib;
}

declare module "lerc" {
  const lerc: {
    decode(
      blob: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): { pixels: ArrayLike<number>[]; mask?: Uint8Array | null };
  };
  export default lerc;
}
