import type { RequestedOutputs } from "../decoders/decoder.js";
import { fromOutputs } from "../engine/convert.js";
import { InferError, throwIfAborted } from "../errors.js";
import { listSceneInputs, waitsOnServer } from "../imagery/layers.js";
import { createReader } from "../imagery/read/reader.js";
import type { ImageryRequest } from "../imagery/scene.js";
import type { ResolvedModel } from "../model/model.js";
import { listWeightFiles } from "../model/weights.js";
import type { Options } from "../options.js";
import type { EncodingRequest, ResultBatch, ResultSchema } from "../output/results.js";
import { toBlockSpec } from "../plan/blocks.js";
import type { PlanContext } from "../plan/context.js";
import { fitToFeatures } from "../plan/features/options.js";
import { makePlan } from "../plan/make-plan.js";
import type { Block, Plan } from "../plan/plan.js";
import { checkReplacement } from "../plan/replacement.js";
import { checkResampling } from "../plan/resampling-warning.js";
import { resolveModel } from "../plan/resolve.js";
import { checkUnusedImagery } from "../plan/unused-imagery.js";
import type { BlockResult } from "./block.js";
import { listOptionFiles, locateOptionFiles } from "./locate-options.js";
import { openInputs } from "./open-inputs.js";
import { type Blobs, bindIo, locateImagery, type RunHooks, type UserInput } from "./platform.js";
import { readFirstTiles } from "./real-tiles.js";
import type { Runner } from "./runner.js";
import { deriveSchema } from "./schema.js";
import { type BlockSource, type PlannedRun, type RunProgress, streamBatches } from "./stream.js";

export type { BlockSource, RunProgress };

/** A plan on the worker pool. Nothing is computed until its batches are read. */
export interface Run extends Readonly<PlannedRun>, BlockSource {
  schema: ResultSchema;
  /** With `request`, dense results may come already encoded. */
  batches(
    onProgress?: (progress: RunProgress) => void,
    source?: BlockSource,
    request?: EncodingRequest,
  ): AsyncGenerator<ResultBatch>;
  /** The same run over other blocks, such as a resume folder's. Closing either closes both. */
  withBlocks(blocks: Block[]): Run;
  /** Stops its work, and frees what it holds. */
  close(): Promise<void>;
}

export interface RunRequest extends RunHooks, Pick<PlanContext, "legacy">, Pick<ImageryRequest, "onBandChoice"> {
  options?: Options;
  requested?: RequestedOutputs;
  /** Files in memory that the imagery's hrefs may name. */
  blobs?: Blobs;
  /** Gives each input in memory a version that no other content has, for a run that may be resumed. */
  identify?(blobs: Blobs): Promise<Record<string, string>>;
}

function listModelFiles(model: ResolvedModel): string[] {
  return [model.href, ...listWeightFiles(model).map(({ content }) => content)].filter(
    (file) => typeof file === "string",
  );
}

export async function planRun(runner: Runner, imagery: UserInput[], request: RunRequest = {}): Promise<Run> {
  const { platform, provider, rewrite, sessionPool, sample } = runner;
  const { infer } = sessionPool;
  const { signal, warn = () => {}, requested = { shapes: true, raster: false }, fetch = runner.fetch } = request;
  throwIfAborted(signal);
  if (imagery.length === 0)
    throw new InferError("imagery", "No imagery was given.", { hint: "Name a file, a folder or a URL." });

  const { model, options: resolved } = resolveModel(runner, { options: request.options, dates: imagery.length, warn });
  const given = { ...runner.options, ...request.options };
  const options = locateOptionFiles(platform, fitToFeatures(model, resolved, given, warn));
  checkReplacement(model, given);
  const blobs = { ...request.blobs };
  const hrefs = locateImagery(platform, imagery, blobs);
  const named = [...hrefs, ...listOptionFiles(options)];
  const io = bindIo(platform, options, named, { signal, fetch, warn }, blobs, await request.identify?.(blobs));

  if (options.features) await platform.expectLargeHeap?.();
  const inputs = await openInputs(model, hrefs, options, io, warn, request.onBandChoice);
  const { scenes } = inputs;
  const needs = {
    ...requested,
    summary: inputs.aoi && requested.summary,
    gaps: options.composite && !options.features,
  };
  async function sampleFirstTile(draft: Plan) {
    const [tensors] = await readFirstTiles(draft, 1, io);
    return tensors && fromOutputs(await infer(tensors));
  }
  async function findLocality() {
    if (runner.locality !== undefined) return runner.locality || undefined;
    return (await import("../rewrite/locality/find.js")).findLocality(runner.model, { io, files: platform.host.files });
  }
  const { legacy } = request;
  const context = {
    model,
    options,
    given,
    requested: needs,
    sample,
    infer,
    sampleFirstTile,
    findLocality,
    legacy,
    warn,
  };
  const reader = createReader(io);
  const plan = await makePlan(context, { ...inputs, provider, reader }).finally(reader.close);
  const resampled = checkResampling(model, options, plan);
  if (resampled) warn(resampled);
  for (const warning of await checkUnusedImagery(scenes, plan, io)) warn(warning);
  const listInputs = () => [
    ...scenes.flatMap(listSceneInputs).map(({ href }) => href),
    ...listModelFiles(model),
    ...listOptionFiles(options),
  ];
  const { answers } = plan.pipeline;
  const answering =
    answers &&
    inputs.given &&
    (await import("./features/answers.js")).prepareAnswers(plan, answers, inputs.given, warn);
  return openRun(
    { sessionPool, fetch },
    {
      plan: { ...plan, ...(rewrite && { rewrite }) },
      model,
      options,
      io,
      warn,
      say: request.say,
      listInputs,
      answering,
    },
  );
}

/** Puts a plan on the pool. It may be a copy of one that was made elsewhere. */
export function openRun({ sessionPool, fetch }: Pick<Runner, "sessionPool" | "fetch">, planned: PlannedRun): Run {
  const { pipeline, scenes } = planned.plan;
  const { access, signal } = planned.io;
  const schema = deriveSchema(planned.plan, planned.answering?.schema);
  throwIfAborted(signal);
  const remote = scenes.some(({ scene }) => waitsOnServer(scene));
  const handle = sessionPool.startRun({ pipeline, access }, remote, { fetch, warn: planned.warn });
  // Room for the workers to go on while one slow block holds up stitching.
  const ahead = 2 * sessionPool.capacity(remote) + 1;
  function close(): Promise<void> {
    signal?.removeEventListener("abort", close);
    return handle.end();
  }
  signal?.addEventListener("abort", close);

  /** Blocks that were stored by a run with no summary lack their valid pixels, so those are read again. */
  function withValidPixels({ blocks, compute, ahead }: BlockSource): BlockSource {
    async function complete(block: number): Promise<BlockResult> {
      const result = await compute(block);
      if (result.valid || !pipeline.requested.summary) return result;
      const ranges = toBlockSpec(planned.plan, blocks[block]).map((range) => ({ ...range, validOnly: true }));
      return { ...result, valid: (await handle.runBlock(ranges)).valid };
    }
    return { blocks, compute: complete, ahead };
  }

  function withBlocks(blocks: Block[]): Run {
    const plan = { ...planned.plan, blocks };
    const compute = async (block: number) => handle.runBlock(toBlockSpec(plan, blocks[block]));
    const local = { blocks, compute, ahead };
    const batches: Run["batches"] = (onProgress, source = local, request) =>
      streamBatches(
        planned,
        withValidPixels(source),
        onProgress,
        request && handle.encoders && { ...handle.encoders, request },
      );
    return { ...planned, ...local, plan, schema, batches, withBlocks, close };
  }
  return withBlocks(planned.plan.blocks);
}
