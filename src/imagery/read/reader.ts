/** Windows of a layer, from the chunks of its files. */

import type { Io } from "../../assets/io.js";
import { ignore } from "../../base/ignore.js";
import { throwIfAborted } from "../../errors.js";
import { intersect, type Window } from "../../geo/grid.js";
import { cellsIn } from "../footprints.js";
import { type Chunk, clearMissing, MISSING, type Pixels, PRESENT, type Raster, SAMPLE_ARRAYS } from "../raster.js";
import type { Layer, Reader, ReadRequest } from "../scene.js";
import { Canvas } from "./canvas.js";
import { ChunkCache, type Use } from "./chunk-cache.js";
import { hiddenPart, hide } from "./hide.js";
import { OpenFiles } from "./open-files.js";
import { type Piece, piecesOf } from "./pieces.js";
import { TileFetcher } from "./refused-tiles.js";
import { hasWideStrips, StripCache } from "./strip-cache.js";

const CACHE_BYTES = 24 * 2 ** 20;
const MAX_OPEN_FILES = 64;
/** How many files are fetched together. */
const BATCH = MAX_OPEN_FILES / 2;

/** A mask layer is read from one band. */
const samplesOf = (layer: Layer) => Math.max(1, layer.bandCount);

export function createReader(io: Io, cacheBytes = CACHE_BYTES, stripBytes?: number): Reader {
  const files = new OpenFiles(MAX_OPEN_FILES);
  const cache = new ChunkCache(cacheBytes);
  const strips = new StripCache(stripBytes);
  const fetcher = new TileFetcher(io);
  let reading = 0;

  function settle(unused: boolean): void {
    cache.settle(unused);
    strips.settle(unused);
  }

  /** Requests all uncached chunks before it awaits any, so that they are fetched together. */
  function chunksOf(piece: Piece, raster: Raster | undefined, { level, window }: ReadRequest, uses: Use[]) {
    const { place, nodata } = piece;
    const part = intersect(place, window);
    if (!raster || !part) return Promise.resolve([]);
    const { info } = raster;
    const { width, chunk: size } = info.levels[level];
    const bands = piece.bands(info);
    const across = Math.ceil(width / size.width);
    const prefix = `${level} ${bands} ${nodata} ${piece.key}`;
    const inFile = { ...part, x: part.x - place.x, y: part.y - place.y };
    if (hasWideStrips(info.levels[level])) return strips.read(raster, { level, bands, nodata }, inFile, prefix);
    const wanted = cellsIn(inFile, size).map(([column, row]) => {
      const index = row * across + column;
      const key = `${index} ${prefix}`;
      const cell = { ...size, x: place.x + column * size.width, y: place.y + row * size.height };
      uses.push({ key, window: intersect(cell, place) ?? cell });
      return { index, key, chunk: cache.get(key) };
    });
    const missing = wanted.filter(({ chunk }) => !chunk);
    if (missing.length > 0) {
      const indices = missing.map(({ index }) => index);
      const decoding = raster.readChunks(indices, { level, bands, nodata });
      const bytes = size.width * size.height * bands.length * SAMPLE_ARRAYS[info.type].BYTES_PER_ELEMENT;
      for (const [position, entry] of missing.entries()) {
        entry.chunk = decoding.then((chunks) => chunks[position]);
        cache.add(entry.key, entry.chunk, bytes);
      }
    }
    return Promise.all(wanted.map(({ chunk }) => chunk));
  }

  /** The files stay open until every decoding has ended, whether or not one fails. */
  function decode(jobs: { piece: Piece; request: ReadRequest }[], uses: Use[]): Promise<(Chunk | undefined)[][]> {
    const pieces = jobs.map(({ piece }) => piece);
    return files.use(pieces, async (rasters) => {
      const decoding = jobs.map(async ({ piece, request }, i) => chunksOf(piece, rasters[i], request, uses));
      const failed = (await Promise.allSettled(decoding)).find((result) => result.status === "rejected");
      if (failed) throw failed.reason;
      return Promise.all(decoding);
    });
  }

  /** `sweep` names the series of reads that this one belongs to. */
  async function gather(request: ReadRequest, sweep: number, into?: Uint8Array): Promise<Pixels | undefined> {
    const { layer, window } = request;
    const canvas = new Canvas(window, layer.type, samplesOf(layer), into);
    const uses = cache.begin(sweep, window);
    settle(reading === 1);
    const batches = batchesOf(piecesOf(request, io, fetcher), window);
    for (const [position, batch] of batches.entries()) {
      throwIfAborted(io.signal);
      const jobs = batch.map((piece) => ({ piece, request }));
      for (const [i, chunks] of (await decode(jobs, uses)).entries()) canvas.paint(batch[i].place, chunks);
      cache.trim();
      if (position < batches.length - 1 && canvas.isFull()) break;
    }
    // A chip that was read whole is not read again, and the next one decodes faster into the memory that it frees.
    const { width, height } = layer.levels[request.level];
    if (window.width === width && window.height === height) cache.forget(uses);
    return canvas.finish();
  }

  async function withoutHidden(pixels: Pixels, request: ReadRequest): Promise<Pixels | undefined> {
    const { layer, window } = request;
    const overlaps = layer.hiddenBy?.filter((overlap) => hiddenPart(request, overlap)) ?? [];
    if (overlaps.length === 0) return pixels;
    const { data, mask = new Uint8Array(window.width * window.height).fill(PRESENT) } = pixels;
    for (const overlap of overlaps) await hide(mask, request, overlap, (other) => gather(other, -1 - layer.id));
    return clearMissing(data, mask, layer.bandCount) ? { data, mask } : undefined;
  }

  return {
    async read(layer, level, window, into) {
      const request = { layer, level, window };
      reading++;
      try {
        const pixels = await gather(request, layer.id, layer.maskValues ? undefined : into);
        return pixels && (layer.maskValues ? maskOf(pixels, layer.maskValues) : await withoutHidden(pixels, request));
      } finally {
        settle(--reading === 0);
      }
    },

    async prefetch(requests) {
      let room = cache.budget;
      const jobs = requests
        .filter(({ layer, window }) => {
          room -= window.width * window.height * samplesOf(layer) * SAMPLE_ARRAYS[layer.type].BYTES_PER_ELEMENT;
          return room >= 0;
        })
        .flatMap((request) =>
          (batchesOf(piecesOf(request, io, fetcher), request.window)[0] ?? []).map((piece) => ({ piece, request })),
        );
      await decode(jobs.slice(0, BATCH), []).catch(ignore);
      cache.trim();
    },

    expect: (requests) => strips.expect(requests),

    listRefused(requests) {
      const pieces = fetcher.refused.size > 0 ? requests.flatMap((request) => piecesOf(request, io, fetcher)) : [];
      return pieces.flatMap(({ key, tile }) => (tile && fetcher.refused.has(key) ? [tile] : []));
    },

    async close() {
      await files.close();
      cache.clear();
      strips.clear();
      settle(reading === 0);
    },
  };
}

/** A batch ends at a file that covers the whole window, since those under it may not be needed. */
function batchesOf(pieces: Piece[], window: Window): Piece[][] {
  const batches: Piece[][] = [];
  let isEnded = true;
  for (const piece of pieces) {
    if (isEnded) batches.push([]);
    const part = intersect(piece.place, window);
    const isCovering = part?.width === window.width && part.height === window.height;
    isEnded = batches[batches.length - 1].push(piece) === BATCH || isCovering;
  }
  return batches;
}

/** The band's own nodata masks nothing: in a cloud mask it often means "clear". */
function maskOf({ data, mask: found }: Pixels, values: number[]): Pixels | undefined {
  const mask = new Uint8Array(data.length).fill(PRESENT);
  for (const value of values.map(Math.fround)) {
    for (let i = 0; i < data.length; i++) if (data[i] === value) mask[i] = MISSING;
  }
  if (found) for (let i = 0; i < found.length; i++) if (found[i] === MISSING) mask[i] = MISSING;
  if (!mask.includes(PRESENT)) return undefined;
  return { data: data.subarray(0, 0), mask: mask.includes(MISSING) ? mask : undefined };
}
