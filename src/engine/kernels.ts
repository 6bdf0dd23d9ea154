import { InferError } from "../errors.js";
import { KERNELS_WASM } from "./kernels.generated.js";

type ArrayClass<T> = { new (buffer: ArrayBuffer, offset: number, length: number): T; BYTES_PER_ELEMENT: number };

/** One instance of native-kernels, with its memory. A block has one to itself while it runs. */
export interface Kernels {
  /** The functions of native-kernels, which take byte addresses. */
  call: Record<string, (...args: number[]) => number>;
  /**
   * The address of a buffer that is reused under this name. It keeps its content until a larger size is asked for.
   * Memory may grow, which detaches every earlier view: reserve first, then take views.
   */
  reserve(name: string, bytes: number): number;
  view<T>(type: ArrayClass<T>, address: number, length: number): T;
  /** Copies an array into the buffer of this name, and gives its address. */
  put(name: string, array: ArrayBufferView): number;
}

const PAGE = 65536;
/** Kernels work in whole vectors, and may touch this far past a buffer's end. */
const SLACK = 64;
/** Addresses must stay positive as 32-bit integers. */
const MAX_BYTES = 2 ** 31 - PAGE;

let compiled: WebAssembly.Module | undefined;

export function createKernels(): Kernels {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS_WASM), (letter) => letter.charCodeAt(0)));
  const { exports } = new WebAssembly.Instance(compiled);
  const memory = exports.memory as WebAssembly.Memory;
  const call = exports as Kernels["call"];
  const buffers = new Map<string, { address: number; bytes: number }>();
  let top = call.heapBase();

  function reserve(name: string, bytes: number): number {
    const held = buffers.get(name);
    if (held && held.bytes >= bytes) return held.address;
    // Nothing is freed, so a buffer that grows takes enough to bound the waste.
    const buffer = { address: Math.ceil(top / SLACK) * SLACK, bytes: Math.max(bytes, 1.5 * (held?.bytes ?? 0)) };
    if (buffer.address + buffer.bytes + SLACK > MAX_BYTES) {
      const needed = `${Math.ceil(bytes / 1e6)} MB for its ${name}`;
      throw new InferError("limit", `One tile needs over 2 GB of working memory (${needed}).`, {
        hint: "Use a smaller --tile-size, a finer --resolution, or imagery with overviews.",
      });
    }
    top = buffer.address + buffer.bytes + SLACK;
    if (top > memory.buffer.byteLength) memory.grow(Math.ceil((top - memory.buffer.byteLength) / PAGE));
    buffers.set(name, buffer);
    return buffer.address;
  }

  return {
    call,
    reserve,
    view: (type, address, length) => new type(memory.buffer, address, length),
    put(name, { buffer, byteOffset, byteLength }) {
      const address = reserve(name, byteLength);
      new Uint8Array(memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
      return address;
    },
  };
}
