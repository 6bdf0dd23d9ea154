import { aborted, InferError } from "../errors.js";
import { allocate } from "./convert.js";
import { isOutOfMemory } from "./out-of-memory.js";
import type { Infer, RawData, RawTensor, RawTensors } from "./tensor.js";

export interface Batching {
  size: number;
  /** The graph takes no other size. */
  fixed: boolean;
  /** Short batches are padded, because a GPU plans its memory and kernels anew for every shape. */
  padded: boolean;
}

interface PendingTile {
  inputs: RawTensors;
  signal?: AbortSignal;
  resolve(outputs: RawTensors): void;
  reject(error: unknown): void;
}

/** How long a short batch waits for more tiles, in milliseconds. */
const LINGER = 10;

const toBytes = (data: RawData) => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

function canShareBatch(first: RawTensors, other: RawTensors): boolean {
  if (Object.keys(first).join() !== Object.keys(other).join()) return false;
  return Object.entries(first).every(([name, { dims, data, shared, scaling }]) => {
    const theirs = other[name];
    if (dims.join() !== theirs.dims.join() || shared !== theirs.shared) return false;
    if (JSON.stringify(scaling) !== JSON.stringify(theirs.scaling)) return false;
    return !shared || data.every((value, i) => value === theirs.data[i]);
  });
}

/** Stacks tiles into a batch of `count`. Rows past the last tile keep what `buffers` held, or else repeat the tiles. */
export function stackTiles(tiles: RawTensors[], count: number, buffers = new Map<string, RawData>()): RawTensors {
  const entries = Object.entries(tiles[0]).map(([name, tensor]) => {
    const { type, dims, data, shared } = tensor;
    if (shared) return [name, tensor];
    const key = `${type} ${name}`;
    const reused = buffers.get(key);
    const stacked = reused?.length === count * data.length ? reused : allocate(type, count * data.length);
    buffers.set(key, stacked);
    // A graph may divide by a size, or index by a date, so no row is left as zeros.
    for (let row = 0; row < (stacked === reused ? tiles.length : count); row++)
      toBytes(stacked).set(toBytes(tiles[row % tiles.length][name].data), row * data.byteLength);
    return [name, { ...tensor, dims: [count, ...dims.slice(1)], data: stacked }];
  });
  return Object.fromEntries(entries);
}

/** Dynamic batching: takes single tiles from any number of callers, and runs them through `run` in batches. */
export function createBatcher(run: Infer, batching: Batching): Infer {
  let { size } = batching;
  let waiting: PendingTile[] = [];
  let running = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const buffers = new Map<string, RawData>();

  /** Settles the requests, or puts them back to be tried in smaller batches. */
  async function runBatch(tiles: PendingTile[]): Promise<void> {
    const count = batching.fixed || batching.padded ? size : tiles.length;
    const retry = (smaller: number) => {
      size = smaller;
      waiting = [...tiles, ...waiting];
    };
    try {
      if (count === 1) return tiles[0].resolve(await run(tiles[0].inputs));
      const outputs = Object.entries(
        await run(
          stackTiles(
            tiles.map(({ inputs }) => inputs),
            count,
            buffers,
          ),
        ),
      );
      // Some detectors list all objects in one table, with no row for each tile.
      const mixed = outputs.find(([, { dims }]) => dims[0] !== count);
      if (mixed && !batching.fixed) return retry(1);
      if (mixed)
        throw new InferError("model", `The output "${mixed[0]}" does not have a row for each of ${count} tiles.`, {
          hint: "Export the model with a batch size of 1.",
        });
      tiles.forEach(({ resolve }, i) => {
        resolve(Object.fromEntries(outputs.map(([name, tensor]) => [name, sliceRow(tensor, i)])));
      });
    } catch (error) {
      if (count > 1 && !batching.fixed && isOutOfMemory(error)) return retry(Math.floor(count / 2));
      for (const { reject } of tiles) reject(error);
    }
  }

  async function pump(lingered: boolean): Promise<void> {
    if (running) return;
    for (const { signal, reject } of waiting) if (signal?.aborted) reject(aborted());
    waiting = waiting.filter(({ signal }) => !signal?.aborted);
    if (waiting.length === 0) return;
    const [first] = waiting;
    const batch = waiting.filter((tile) => tile === first || canShareBatch(first.inputs, tile.inputs)).slice(0, size);
    if (batch.length < size && !lingered) {
      timer ??= setTimeout(() => pump(true), batching.padded ? LINGER : 0);
      return;
    }
    clearTimeout(timer);
    timer = undefined;
    waiting = waiting.filter((tile) => !batch.includes(tile));
    running = true;
    await runBatch(batch);
    running = false;
    void pump(false);
  }

  return (inputs, signal) =>
    new Promise((resolve, reject) => {
      waiting.push({ inputs, signal, resolve, reject });
      void pump(false);
    });
}

function sliceRow(tensor: RawTensor, row: number): RawTensor {
  const { dims, data } = tensor;
  const length = data.length / dims[0];
  return { ...tensor, dims: [1, ...dims.slice(1)], data: data.slice(row * length, (row + 1) * length) };
}
