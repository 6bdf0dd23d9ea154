/** An LRU cache of decoded chunks, kept as promises so that concurrent reads share one decoding. */
import { ignore } from "../../base/ignore.js";
import { release } from "../../base/memory.js";
import { intersect, type Window } from "../../geo/grid.js";
import type { Chunk } from "../raster.js";

/** A chunk that a read uses. */
export interface ChunkUse {
  key: string;
  /** In the layer's pixels. */
  window: Window;
}

type Columns = Pick<Window, "x" | "width">;

interface CachedChunk {
  chunk: Promise<Chunk | undefined>;
  bytes: number;
  /** Set when only these columns of the chunk are kept. */
  columns?: Columns;
}

/** The least size that an entry counts for, so that absent chunks are evicted too. */
const ENTRY_BYTES = 256;

const bottom = ({ y, height }: Window) => y + height;
const right = ({ x, width }: Columns) => x + width;

export class ChunkCache {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, CachedChunk>();
  /** The latest read of each layer. */
  private readonly sweeps = new Map<number, { window: Window; uses: ChunkUse[] }>();
  private bytes = 0;
  /** Chunks that have left the cache, and that a read may still be using. */
  private dropped: CachedChunk["chunk"][] = [];

  constructor(public budget: number) {}

  /** An entry that lacks some of the `wanted` columns is dropped. */
  get(key: string, wanted?: Columns): Promise<Chunk | undefined> | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    if (wanted && entry.columns && (wanted.x < entry.columns.x || right(wanted) > right(entry.columns))) {
      this.drop(key);
      return undefined;
    }
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.chunk;
  }

  /** `bytes` is its size if it turns out to be present. */
  add(key: string, chunk: Promise<Chunk | undefined>, bytes: number, columns?: Columns): void {
    const entry = { chunk, bytes: Math.max(bytes, ENTRY_BYTES), columns };
    this.entries.set(key, entry);
    this.bytes += entry.bytes;
    chunk.then(
      (decoded) => {
        if (decoded || this.entries.get(key) !== entry) return;
        this.bytes -= entry.bytes - ENTRY_BYTES;
        entry.bytes = ENTRY_BYTES;
      },
      () => this.drop(key),
    );
  }

  /**
   * Starts a read of a layer, and returns the list in which to record its chunks. If the read goes on downwards, the
   * chunks above it are evicted, except those that a sweep further right will need.
   */
  begin(layer: number, window: Window): ChunkUse[] {
    const last = this.sweeps.get(layer);
    if (last && window.y > last.window.y && intersect({ ...last.window, y: window.y }, window)) {
      for (const use of last.uses) {
        if (bottom(use.window) <= window.y && right(use.window) <= right(window)) this.drop(use.key);
      }
    }
    const uses: ChunkUse[] = [];
    this.sweeps.set(layer, { window, uses });
    return uses;
  }

  /** Evicts down to the budget, but keeps the row of chunks at which each layer's next read continues. */
  trim(): void {
    if (this.bytes <= this.budget) return;
    const spared = new Set<string>();
    for (const { window, uses } of this.sweeps.values()) {
      for (const use of uses) if (bottom(use.window) >= bottom(window)) spared.add(use.key);
    }
    for (const key of this.entries.keys()) {
      if (this.bytes <= this.budget) return;
      if (!spared.has(key)) this.drop(key);
    }
  }

  forget(uses: ChunkUse[]): void {
    for (const { key } of uses) this.drop(key);
  }

  clear(): void {
    for (const key of this.entries.keys()) this.drop(key);
    this.sweeps.clear();
  }

  /** Frees the dropped chunks if no read can be using them, and otherwise leaves them to the garbage collector. */
  settle(unused: boolean): void {
    for (const chunk of unused ? this.dropped : []) chunk.then((decoded) => decoded && release(decoded.data), ignore);
    this.dropped = [];
  }

  private drop(key: string): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.bytes -= entry.bytes;
    this.entries.delete(key);
    this.dropped.push(entry.chunk);
  }
}
