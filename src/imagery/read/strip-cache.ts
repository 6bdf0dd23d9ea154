/**
 * A strip is decoded from edge to edge, and blocks are far narrower than some strips. So what lies to the right of a
 * block is cached for the next ones: as many columns as the budget holds for all the block's rows.
 */
import { ignore } from "../../base/ignore.js";
import { lease, release } from "../../base/memory.js";
import { clamp } from "../../base/numbers.js";
import { listCells, type Window } from "../../geo/grid.js";
import {
  type Chunk,
  type Raster,
  type RasterLevel,
  type RasterRequest,
  SAMPLE_ARRAYS,
  type Samples,
} from "../raster.js";
import type { ReadRequest } from "../scene.js";
import { ChunkCache } from "./chunk-cache.js";

const STRIP_CACHE_BYTES = 128 * 2 ** 20;
/** How much is decoded before it is cropped to the cached columns. */
const BATCH_BYTES = 8 * 2 ** 20;
/** Narrower strips lie under one or two blocks. */
const MIN_WIDTH = 4096;

/** An image that is one chunk is cached whole in any case. */
export function hasWideStrips({ width, height, chunk }: RasterLevel): boolean {
  return chunk.width === width && width > MIN_WIDTH && width > 4 * chunk.height && chunk.height < height;
}

export class StripCache {
  private readonly cache = new ChunkCache(0);
  /** What the current block reads: its width, and the bytes of one column of pixels in all its layers. */
  private block = { width: 0, columnBytes: 0 };

  constructor(private readonly limit = STRIP_CACHE_BYTES) {}

  expect(requests: ReadRequest[]): void {
    this.block = { width: 0, columnBytes: 0 };
    for (const { layer, level, window } of requests) {
      // The first and last strips reach past the window.
      const rows = window.height + 2 * Math.min(layer.levels[level].chunk.height, window.height);
      this.block.width = Math.max(this.block.width, window.width);
      this.block.columnBytes += rows * Math.max(1, layer.bandCount) * SAMPLE_ARRAYS[layer.type].BYTES_PER_ELEMENT;
    }
  }

  /** Chunks that cover `part` of a file. `prefix` is the cache key of the file and the request. */
  read(raster: Raster, request: RasterRequest, part: Window, prefix: string): Promise<(Chunk | undefined)[]> {
    const { cache, block, limit } = this;
    const { width, chunk: strip } = raster.info.levels[request.level];
    const pixelBytes = request.bands.length * SAMPLE_ARRAYS[raster.info.type].BYTES_PER_ELEMENT;
    const rows = listCells(part, strip).map(([, row]) => row);
    const columnBytes = Math.max(block.columnBytes, rows.length * strip.height * pixelBytes);
    const span = Math.max(Math.floor(limit / columnBytes), block.width, part.width);
    const kept = { x: clamp(width - span, 0, part.x), width: Math.min(span, width) };
    // In a mosaic a block may end one file and start the next.
    cache.budget = Math.min(limit, columnBytes * (block.width + 2 * width));

    const chunks = rows.map((row) => cache.get(`${row} ${prefix}`, part));
    const missing = [...chunks.keys()].filter((i) => !chunks[i]);
    const atOnce = Math.ceil(BATCH_BYTES / (width * strip.height * pixelBytes));
    let earlier: Promise<unknown> = Promise.resolve();
    for (let start = 0; start < missing.length; start += atOnce) {
      const batch = missing.slice(start, start + atOnce);
      const indices = batch.map((i) => rows[i]);
      const decoding = earlier.then(async () =>
        (await raster.readChunks(indices, request)).map((chunk) => chunk && crop(chunk, kept, request.bands.length)),
      );
      for (const [position, i] of batch.entries()) {
        const chunk = decoding.then((decoded) => decoded[position]);
        cache.add(`${rows[i]} ${prefix}`, chunk, kept.width * strip.height * pixelBytes, kept);
        chunks[i] = chunk;
      }
      earlier = decoding;
    }
    // The file must stay open until the last batch is done, also when a strip from the cache fails first.
    return earlier.catch(ignore).then(() => Promise.all(chunks));
  }

  /** As `ChunkCache` does. */
  settle(unused: boolean): void {
    this.cache.trim();
    this.cache.settle(unused);
  }

  clear(): void {
    this.cache.clear();
  }
}

function crop(chunk: Chunk, { x, width }: Pick<Window, "x" | "width">, bands: number): Chunk {
  const { window, data, mask } = chunk;
  if (width === window.width) return chunk;
  function columns<T extends Samples>(from: T, samples: number): T {
    const to = new (from.constructor as new (length: number) => T)(width * window.height * samples);
    for (let row = 0; row < window.height; row++) {
      const start = (row * window.width + x) * samples;
      to.set(from.subarray(start, start + width * samples), row * width * samples);
    }
    return to;
  }
  const cropped = {
    window: { ...window, x, width },
    data: lease(columns(data, bands)),
    mask: mask && columns(mask, 1),
  };
  release(data);
  return cropped;
}
