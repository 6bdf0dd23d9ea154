import { loadDecoder } from "../decoders/choose.js";
import type { RequestedOutputs } from "../decoders/decoder.js";
import { fromOutputs } from "../engine/convert.js";
import { InferError, throwIfAborted } from "../errors.js";
import { loadProjection, type Projection } from "../geo/project.js";
import { openScenes } from "../imagery/open.js";
import { isRemoteScene, listSceneFiles } from "../imagery/scene.js";
import type { Io } from "../io/io.js";
import { withDates } from "../model/dates.js";
import type { Model } from "../model/model.js";
import { reassemble } from "../model/reassemble.js";
import { listOptionFiles, listSources, type Options } from "../options.js";
import type { ResultBatch, ResultSchema } from "../output/results.js";
import { narrowToTiles } from "../plan/blocks.js";
import { explainModel, explainPlan } from "../plan/explain.js";
import { makePlan, type PlanContext } from "../plan/make-plan.js";
import type { Block, Plan } from "../plan/plan.js";
import { checkResampling } from "../plan/resampling-warning.js";
import { checkUnusedImagery } from "../plan/unused-imagery.js";
import type { BlockResult, BlockSpec } from "./block.js";
import type { ResultContext } from "./build-results.js";
import { type Blobs, bindIo, locateInput, type RunHooks, type UserInput } from "./platform.js";
import { readFirstTiles } from "./real-tiles.js";
import type { Runner } from "./runner.js";
import { deriveSchema } from "./schema.js";
import { type BlockSource, type RunProgress, streamBatches } from "./stream.js";

export type { BlockSource, RunProgress };

/** A planned run. Nothing is computed until its batches are read. */
export interface Run extends BlockSource {
  model: Model;
  plan: Plan;
  /** The user's, over the model's defaults. */
  options: Options;
  schema: ResultSchema;
  io: Io;
  warn(message: string): void;
  /** Every file that it reads, so that none is overwritten. Imagery outside the AOI counts too. */
  listInputs(): string[];
  batches(onProgress?: (progress: RunProgress) => void, source?: BlockSource): AsyncGenerator<ResultBatch>;
  /** Stops its work, and frees what it holds. */
  close(): Promise<void>;
}

export interface RunRequest extends RunHooks, Pick<PlanContext, "freeTileByTask"> {
  options?: Options;
  requested?: RequestedOutputs;
  /** Files in memory that the imagery's hrefs may name. */
  blobs?: Blobs;
}

/** A block with the files that it reads, and no others. */
export function toBlockSpec({ scenes }: Plan, block: Block): BlockSpec {
  return block.map((range) => {
    const scenePlan = scenes[range.scene];
    return { ...range, scenePlan: { ...scenePlan, scene: narrowToTiles(scenePlan, range.tiles) ?? scenePlan.scene } };
  });
}

function* listBlockSpecs(plan: Plan): Generator<BlockSpec> {
  for (const block of plan.blocks) yield toBlockSpec(plan, block);
}

function listModelFiles({ href, weights }: Model): string[] {
  const contents = [weights, ...Object.values(weights.externalData)].map(({ content }) => content);
  return [href, ...contents].filter((file) => typeof file === "string");
}

async function openInputs(model: Model, hrefs: string[], options: Options, io: Io, warn: (message: string) => void) {
  const { bbox, aoi, exclude } = options;
  const area = bbox || aoi ? await (await import("../vector/aoi/aoi.js")).loadAoi({ bbox, aoi }, io, warn) : undefined;
  const exclusion = exclude ? await (await import("../vector/aoi/exclusion.js")).loadExclusion(exclude, io) : undefined;
  const request = { bands: model.preprocessing.bands, dates: model.dates, platform: model.platform };
  const scenes = await openScenes(hrefs, request, { ...options, bbox: area?.bounds }, io, warn);
  const projections: Projection[] = [];
  for (const { grid } of scenes) projections.push(await loadProjection(grid.crs));
  return { scenes, projections, area, exclusion };
}

export async function planRun(runner: Runner, imagery: UserInput[], request: RunRequest = {}): Promise<Run> {
  const { platform, sessionPool, sample } = runner;
  const { signal, warn = () => {}, requested = { shapes: true, raster: false }, fetch = runner.fetch } = request;
  throwIfAborted(signal);
  if (imagery.length === 0)
    throw new InferError("imagery", "No imagery was given.", { hint: "Name a file, a folder or a URL." });

  const given = { ...runner.options, ...request.options };
  const model = withDates(request.options ? reassemble(runner.model, given, warn) : runner.model, imagery.length);
  const options = { ...model.defaults, ...given };
  for (const name of ["aoi", "exclude"] as const) {
    const sources = listSources(options[name]).map((one) => (typeof one === "string" ? platform.locate(one) : one));
    if (sources.length > 0) options[name] = sources.length > 1 ? sources : sources[0];
  }
  const blobs = { ...request.blobs };
  const hrefs = imagery.map((input, i) =>
    locateInput(platform, input, imagery.length > 1 ? `imagery-${i + 1}` : "imagery", blobs),
  );
  const io = bindIo(platform, options, [...hrefs, ...listOptionFiles(options)], { signal, fetch }, blobs);

  const opened = await openInputs(model, hrefs, options, io, warn);
  const { area, exclusion } = opened;
  const needs = { ...requested, summary: area && requested.summary };
  async function sampleFirstTile(draft: Plan) {
    const [inputs] = await readFirstTiles(draft.pipeline, listBlockSpecs(draft), 1, io, signal);
    return inputs && fromOutputs(await sessionPool.infer(inputs));
  }
  const { freeTileByTask } = request;
  const planning = { model, options, requested: needs, sample, sampleFirstTile, freeTileByTask, warn };
  const { plan, sites } = await makePlan(planning, opened);
  const rescaled = checkResampling(model, options, sites);
  if (rescaled) warn(rescaled);
  for (const warning of await checkUnusedImagery(opened.scenes, sites, io)) warn(warning);
  const context: ResultContext = {
    plan,
    sites,
    options,
    area,
    exclusion,
    head: await loadDecoder(plan.pipeline.decoderName),
  };
  const decisions = [...explainModel(model, runner.provider), ...explainPlan(plan, sites[0].working)];
  const schema = deriveSchema(model, context, decisions);
  throwIfAborted(signal);

  const remote = opened.scenes.some(isRemoteScene);
  const handle = sessionPool.startRun({ pipeline: plan.pipeline, access: io.access }, remote, fetch);
  function close(): Promise<void> {
    signal?.removeEventListener("abort", close);
    return handle.end();
  }
  signal?.addEventListener("abort", close);

  const local: BlockSource = {
    compute: async (block) => handle.runBlock(toBlockSpec(plan, plan.blocks[block])),
    // Room for the workers to go on while one slow block holds up stitching.
    ahead: 2 * sessionPool.capacity(remote) + 1,
  };
  /** Blocks that were stored by a run with no summary lack their valid pixels, so those are read again. */
  function withValidPixels({ compute, ahead }: BlockSource): BlockSource {
    async function complete(block: number): Promise<BlockResult> {
      const result = await compute(block);
      if (result.valid || !plan.pipeline.requested.summary) return result;
      const { valid } = await handle.runBlock(
        toBlockSpec(plan, plan.blocks[block]).map((part) => ({ ...part, validOnly: true })),
      );
      return { ...result, valid };
    }
    return { compute: complete, ahead };
  }
  return {
    ...local,
    model,
    plan,
    options,
    schema,
    io,
    warn,
    listInputs: () => [...opened.scenes.flatMap(listSceneFiles), ...listModelFiles(model), ...listOptionFiles(options)],
    close,
    batches: (onProgress, source = local) =>
      streamBatches(model, context, withValidPixels(source), { signal, warn }, onProgress),
  };
}
