// The hot loop. Threads, resumed runs, shards, queues and browsers all come through `runBlock`.

import { free } from "../assets/memory.js";
import { ignore } from "../base/ignore.js";
import { fromOutputs, lengthOf, toInputs } from "../engine/convert.js";
import type { Kernels } from "../engine/kernels.js";
import type { Infer, Tensors } from "../engine/tensor.js";
import { throwIfAborted } from "../errors.js";
import { intersect, type Window, whole } from "../geo/grid.js";
import { type CancelFlag, watchFlag } from "../heads/cancellation.js";
import { loadHead } from "../heads/choose.js";
import type { Gathered, Gatherer, Patch, Tile } from "../heads/head.js";
import { isRemoteScene, type Reader } from "../imagery/scene.js";
import type { Layout, Procedure, Range } from "../plan/plan.js";
import { inputWindow, ownWindow, reachOf } from "../plan/tiling.js";
import { MAGNITUDE_BINS } from "../prepare/magnitudes.js";
import { readsOf } from "../prepare/sampler.js";
import type { ValidPixels } from "../vector/reference/coverage.js";
import { augmented, type Predict } from "./augment.js";
import { createGlobeCut } from "./off-globe.js";
import { createScreen } from "./screen.js";
import { createStopwatch, type Stages, timedReader } from "./stopwatch.js";
import { tilesOf } from "./tiles.js";
import { cropToOwn } from "./valid-pixels.js";

/** A block, with what it needs of its scenes. With `validOnly`, a range is read and the model is not run. */
export type Task = (Range & { layout: Layout; validOnly?: boolean })[];

export interface BlockResult {
  /** One for each range of the block. Those with no imagery are empty. */
  patches: Gathered<unknown>[];
  /** The tiles that reached the model. */
  tiles: number;
  seconds: Stages;
  /** Absent in blocks of resume format 1. */
  warnings?: string[];
  /** The z/x/y of the tiles that a server refused. They are stored with the block, so that a resumed run counts them. */
  refused?: string[];
  /** A histogram of input magnitudes, and the outputs' minimum and maximum. Absent in blocks of resume format 1. */
  statistics?: { magnitudes: Uint32Array; outputRange: Float32Array };
  /** Each range's valid pixels, on the working grid. Absent unless a summary was wanted when it was made. */
  valid?: ValidPixels[][];
}

/** What a worker provides to a block. */
export interface Workbench {
  reader: Reader;
  kernels: Kernels;
  infer: Infer;
  /** How many tiles may be in flight: enough to fill the model's batches. */
  depth: number;
  /** Tile buffers to reuse. */
  spare: Float32Array[];
  signal?: AbortSignal;
  cancelled?: CancelFlag;
}

function patchOf({ wants }: Procedure, layout: Layout, tiles: Window, warn: Patch["warn"]): Patch {
  const [width, height] = [layout.columns, layout.rows].map(({ size, covers, gives }) => (size * gives) / covers);
  return {
    frame: layout.frame,
    extent: { width, height },
    window: ownWindow(layout, tiles),
    reach: reachOf(layout),
    wants,
    warn,
  };
}

export async function runBlock(procedure: Procedure, task: Task, bench: Workbench): Promise<BlockResult> {
  const { feeds, tile, head: headPlan, interpolation } = procedure;
  const head = await loadHead(procedure.headName);
  const watch = createStopwatch();
  const reader = timedReader(bench.reader, watch);
  const plain: Predict = async (planes) => fromOutputs(await bench.infer(toInputs(feeds, tile, planes)));
  const predict = procedure.tta && headPlan.dense ? augmented(plain, tile, headPlan.dense) : plain;

  const reads = task.map(({ layout, tiles }) => {
    const window = intersect(inputWindow(layout, tiles), whole(layout.grid));
    return window ? readsOf({ ...layout, interpolation }, window) : [];
  });
  if (task.length > 1 && isRemoteScene(task[0].layout.scene)) await reader.prefetch(reads.flat());

  const warnings = new Set<string>();
  const warn = (message: string) => void warnings.add(message);
  const inHead = (work: () => void) => watch.time("head", () => watchFlag(bench.cancelled, work));
  const collector = createCollector(task.length, inHead, (range) =>
    head.gather(headPlan, patchOf(procedure, task[range].layout, task[range].tiles, warn), bench.kernels),
  );
  const screen = createScreen(headPlan, bench.kernels, warn);
  const statistics = { magnitudes: new Uint32Array(MAGNITUDE_BINS), outputRange: screen.range };
  const length = lengthOf(feeds, tile);
  const flying: { range: number; tile: Tile; planes: Float32Array; outputs: Promise<Tensors> }[] = [];
  const valid = procedure.wants.summary ? task.map((): ValidPixels[] => []) : undefined;
  let tiles = 0;

  async function landUntil(left: number): Promise<void> {
    for (const { range, tile, planes, outputs } of flying.splice(0, Math.max(0, flying.length - left))) {
      const tensors = await watch.wait("model", outputs);
      inHead(() => {
        const sound = screen.pass(tile, tensors);
        if (sound) collector.add(range, sound, tensors);
      });
      for (const { data } of Object.values(tensors)) free(data);
      bench.spare.push(planes);
    }
  }

  for (const [range, part] of task.entries()) {
    reader.expect(reads[range]);
    const cutAtGlobe = procedure.wants.shapes ? await createGlobeCut(part.layout, warn) : undefined;
    for await (const { tile: uncut, seen, cutInto, countInto } of tilesOf(procedure, part, reader, bench.kernels)) {
      throwIfAborted(bench.signal);
      valid?.[range].push(...cropToOwn(part.layout, uncut.own, seen));
      const tile = cutAtGlobe ? cutAtGlobe(uncut) : uncut;
      if (part.validOnly || !tile) continue;
      const reused = bench.spare.pop();
      const planes = reused?.length === length ? reused : new Float32Array(length);
      cutInto(planes);
      countInto(statistics.magnitudes);
      const outputs = predict(planes);
      // A failure is thrown when this tile is drained, or never if an earlier tile fails first.
      outputs.catch(ignore);
      flying.push({ range, tile, planes, outputs });
      tiles++;
      await landUntil(bench.depth - 1);
    }
  }
  await landUntil(0);
  const patches = collector.finish();
  const refused = reader.listRefused(reads.flat());
  return { patches, tiles, seconds: watch.stop(), warnings: [...warnings], statistics, valid, refused };
}

/** Hands tiles to one range's decoder after another, since each has the kernels' memory to itself. */
function createCollector(
  count: number,
  inHead: (work: () => void) => void,
  open: (range: number) => Gatherer<unknown>,
) {
  const patches: Gathered<unknown>[] = Array.from({ length: count }, () => ({}));
  let current: { range: number; gatherer: Gatherer<unknown> } | undefined;

  function close(): void {
    if (current) patches[current.range] = current.gatherer.finish();
  }

  return {
    add(range: number, tile: Tile, outputs: Tensors): void {
      if (current?.range !== range) {
        close();
        current = { range, gatherer: open(range) };
      }
      current.gatherer.add(tile, outputs);
    },
    finish(): Gathered<unknown>[] {
      inHead(close);
      return patches;
    },
  };
}
