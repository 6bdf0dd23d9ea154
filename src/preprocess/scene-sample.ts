// A scene's valid pixels, for statistics: all of a small one, and of a large one a sample that depends on it alone.
import { inChunks } from "../base/lists.js";
import type { Kernels } from "../engine/kernels.js";
import { compose, type Grid, type Size, type Window } from "../geo/grid.js";
import { findFinestLayer, isRemoteScene } from "../imagery/layers.js";
import type { LayerReader, Scene } from "../imagery/scene.js";
import { reservePlanes, viewRow } from "./resample.js";
import { listReads, sampleBands } from "./sampler.js";

/** How much of a scene is read. Too few windows would miss whole kinds of ground, however large a file's chunks are. */
export interface SampleSize {
  pixels: number;
  windows: number;
}

const THOROUGH: SampleSize = { pixels: 4096 ** 2, windows: 64 };
/** How many values are kept, of all bands together. */
const KEPT_VALUES = 2 ** 24;
const MIN_WINDOW_SIDE = 256;
const MAX_WINDOW_VALUES = 2 ** 22;
/** Where nearly all is nodata, further rounds of windows are read, until this share of one round is valid. */
const ENOUGH = 1 / 8;
const MAX_ROUNDS = 64;
const FETCHED_TOGETHER = 16;
/** The steps of Roberts' R2 sequence, any run of which covers a square evenly. */
const R2 = [0.7548776662466927, 0.5698402909980532];

const countPixels = ({ width, height }: Size) => width * height;

/** The finest level that can be read whole, or else the coarsest, and the size of the windows to read it in. */
function chooseLevel(scene: Scene, pixels: number): { grid: Grid; cell: Size } {
  const { grid, levels } = findFinestLayer(scene);
  const { chunk, ...size } = levels.find((level) => countPixels(level) <= pixels) ?? levels[levels.length - 1];
  const scale = [grid.width / size.width, 0, 0, 0, grid.height / size.height, 0] as const;
  // A chunk is decoded whole, so a window is one, or a few rows of a huge one.
  const most = Math.floor(MAX_WINDOW_VALUES / Math.max(4, scene.bands.length));
  const width = Math.min(size.width, Math.max(chunk.width, MIN_WINDOW_SIDE), most);
  const rows = Math.min(Math.max(chunk.height, Math.ceil(MIN_WINDOW_SIDE ** 2 / width)), Math.floor(most / width));
  return {
    grid: { ...size, transform: compose(grid.transform, scale), crs: grid.crs },
    cell: { width, height: Math.min(rows, size.height) },
  };
}

/** Rounds of `count` cells that are spread over the grid, each round in reading order. No cell comes twice. */
function* listRounds(grid: Size, cell: Size, count: number): Generator<Window[]> {
  const [across, down] = [Math.ceil(grid.width / cell.width), Math.ceil(grid.height / cell.height)];
  const toWindow = (index: number) => {
    const [x, y] = [(index % across) * cell.width, Math.floor(index / across) * cell.height];
    return { x, y, width: Math.min(cell.width, grid.width - x), height: Math.min(cell.height, grid.height - y) };
  };
  const taken = new Set<number>();
  for (let step = 0; taken.size < across * down; ) {
    const round: number[] = [];
    const isLast = across * down - taken.size <= count;
    for (let index = 0; isLast && index < across * down; index++) if (!taken.has(index)) round.push(index);
    for (const index of round) taken.add(index);
    for (; !isLast && round.length < count; step++) {
      const [x, y] = R2.map((stride) => (0.5 + step * stride) % 1);
      const index = Math.floor(y * down) * across + Math.floor(x * across);
      if (!taken.has(index)) round.push(index);
      taken.add(index);
    }
    yield round.sort((a, b) => a - b).map(toWindow);
  }
}

/** The finite stored values of each band, at the pixels that are present in all. Undefined if it gave up on finding any. */
export async function sampleScene(
  scene: Scene,
  reader: LayerReader,
  kernels: Kernels,
  size = THOROUGH,
): Promise<Float32Array[] | undefined> {
  const { grid, cell } = chooseLevel(scene, size.pixels);
  const isWhole = countPixels(grid) <= size.pixels;
  const count = isWhole ? Infinity : Math.max(size.windows, Math.ceil(size.pixels / countPixels(cell)));
  const read = Math.min(countPixels(grid), count * countPixels(cell));
  // An odd step does not fall in with the rows of a chunk, nor with a JPEG's blocks.
  const step = Math.ceil((read * scene.bands.length) / KEPT_VALUES) | 1;
  const enough = Math.ceil((ENOUGH * read) / step);
  const values = scene.bands.map(() => new Float32Array(Math.ceil(read / step) + (isWhole ? 0 : enough)));
  const lengths = values.map(() => 0);
  const spec = { scene, grid, interpolation: "nearest" as const };
  const sampler = sampleBands(spec, reader, kernels);
  let skip = 0;

  async function collect(window: Window): Promise<void> {
    const planes = reservePlanes(kernels, "strip", window, sampler.planeCount);
    const presence = await sampler.fill(window, planes);
    if (presence === "none") return;
    const { width, height } = window;
    const mask = presence === "all" ? undefined : presence;
    for (let y = 0; y < height; y++) {
      sampler.channelPlanes.forEach((plane, band) => {
        const [row, kept] = [viewRow(kernels, planes, plane, y, width), values[band]];
        let length = lengths[band];
        for (let x = skip; x < width; x += step)
          if ((!mask || mask[y * width + x]) && Number.isFinite(row[x])) kept[length++] = row[x];
        lengths[band] = length;
      });
      skip = (((skip - width) % step) + step) % step;
    }
  }

  let rounds = 0;
  for (const windows of listRounds(grid, cell, count)) {
    for (const some of inChunks(windows, FETCHED_TOGETHER)) {
      if (isRemoteScene(scene)) await reader.prefetch(some.flatMap((window) => listReads(spec, window)));
      for (const window of some) await collect(window);
    }
    if (Math.max(...lengths) >= enough) break;
    if (++rounds < MAX_ROUNDS) continue;
    if (lengths.some(Boolean)) break;
    return undefined;
  }
  return values.map((kept, band) => kept.subarray(0, lengths[band]));
}
