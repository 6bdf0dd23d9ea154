// What is measured: a model on imagery, with a few of its real tiles and the CPU's outputs for them.

import { counted } from "../base/format.js";
import { fromOutputs } from "../engine/convert.js";
import type { RawTensors, Tensors } from "../engine/tensor.js";
import { InferError } from "../errors.js";
import type { ResolvedModel } from "../model/model.js";
import { nodePlatform } from "../node/platform.js";
import type { Options } from "../options.js";
import { sumTiles } from "../plan/plan.js";
import { resolveModel } from "../plan/resolve.js";
import type { RunHooks } from "../run/platform.js";
import { readFirstTiles } from "../run/real-tiles.js";
import { planRun, type Run } from "../run/run.js";
import { openRunner } from "../run/runner.js";
import type { BenchReport } from "./report.js";

/** All that another process needs to repeat a run. */
export interface Workload {
  item: string;
  imagery: string[];
  options: Options;
  /** Whether the task gives features. If not, a raster is written. */
  shapes: boolean;
  tiles: number;
  /** A block that has imagery, from which an excerpt starts. */
  anchor: number;
  samples: { inputs: RawTensors; expected: Tensors }[];
}

export interface BenchSubject extends Pick<BenchReport, "model" | "imagery"> {
  work: Workload;
  /** The only batch size that the graph takes, if there is just one. */
  fixedBatch?: number;
}

/** Imagery that is made once the model is known, and the options that it needs. */
export type MakeImagery = (model: ResolvedModel) => Promise<{ imagery: string[]; options: Options }>;

const SAMPLE_TILES = 4;

/** Looks from the middle on, as the edges of real scenes are often empty. */
async function readSampleTiles({ plan, blocks, io }: Run): Promise<{ anchor: number; tiles: RawTensors[] }> {
  for (let step = 0; step < blocks.length; step++) {
    const anchor = (Math.floor(blocks.length / 2) + step) % blocks.length;
    const tiles = await readFirstTiles({ ...plan, blocks: [blocks[anchor]] }, SAMPLE_TILES, io);
    if (tiles.length > 0) return { anchor, tiles };
  }
  throw new InferError("imagery", "The imagery has no pixels to run the model on.", {
    hint: "Check --nodata, --bbox and --aoi, or name other imagery.",
  });
}

/** Errors in the item or the imagery surface here, as they would in a run. */
export async function prepareSubject(
  item: string,
  given: string[] | MakeImagery,
  asked: Options,
  hooks: RunHooks = {},
): Promise<BenchSubject> {
  const runner = await openRunner(nodePlatform, item, { ...asked, provider: "cpu" }, hooks);
  let run: Run | undefined;
  try {
    const { model } = resolveModel(runner);
    const { imagery, options: needed } = Array.isArray(given) ? { imagery: given, options: {} } : await given(model);
    const options = { ...needed, ...asked };
    // Advice on imagery is of no use when it is not the user's.
    const warn = Array.isArray(given) ? hooks.warn : undefined;
    run = await planRun(runner, imagery, { ...hooks, warn, options });
    const { schema, plan } = run;
    const { anchor, tiles } = await readSampleTiles(run);
    const samples: Workload["samples"] = [];
    for (const inputs of tiles) samples.push({ inputs, expected: fromOutputs(await runner.sessionPool.infer(inputs)) });

    const { scenes } = schema;
    const total = sumTiles(plan.blocks);
    const { width, height } = plan.pipeline.tile;
    return {
      model: { name: model.name, task: model.task, tile: [width, height] },
      imagery: { name: scenes.length === 1 ? scenes[0].name : counted(scenes.length, "scene"), tiles: total },
      work: { item, imagery, options, shapes: schema.features !== undefined, tiles: total, anchor, samples },
      fixedBatch: model.inputs.every(({ axes }) => axes[0] === "batch") ? model.batch.fixed : 1,
    };
  } finally {
    await run?.close();
    await runner.close();
  }
}

/** Null when the outputs differ in shape, or in where they are not finite. */
export function largestDifference(expected: Tensors[], found: Tensors[]): number | null {
  let largest = 0;
  for (const [tile, outputs] of expected.entries()) {
    for (const [name, { data }] of Object.entries(outputs)) {
      const other = found[tile][name].data;
      if (other.length !== data.length) return null;
      for (let i = 0; i < data.length; i++) {
        if (!Object.is(data[i], other[i])) largest = Math.max(largest, Math.abs(data[i] - other[i]));
      }
    }
  }
  return Number.isFinite(largest) ? largest : null;
}
