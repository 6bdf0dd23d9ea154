import type { Io } from "../assets/io.js";
import { fromOutputs } from "../engine/convert.js";
import { InferError, throwIfAborted } from "../errors.js";
import { loadProjection, type Projection } from "../geo/project.js";
import { loadHead } from "../heads/choose.js";
import type { Wants } from "../heads/head.js";
import { openScenes } from "../imagery/open.js";
import { isRemoteScene, listSceneFiles } from "../imagery/scene.js";
import { withDates } from "../model/dates.js";
import type { Model } from "../model/model.js";
import { reassemble } from "../model/reassemble.js";
import { listOptionFiles, listSources, type Options } from "../options.js";
import type { Batch, Outline } from "../output/results.js";
import { sceneUnder } from "../plan/blocks.js";
import { explainModel, explainPlan } from "../plan/explain.js";
import { makePlan, type Planning } from "../plan/make-plan.js";
import type { Block, Plan } from "../plan/plan.js";
import { doubtRescaling } from "../plan/rescaling.js";
import { doubtUnusedImagery } from "../plan/unused-imagery.js";
import type { Assembly } from "./assemble.js";
import type { BlockResult, Task } from "./block.js";
import { outlineOf } from "./outline.js";
import { type Blobs, type Hooks, hrefOf, type Input, ioFor } from "./platform.js";
import { readFirstTiles } from "./real-tiles.js";
import type { Runner } from "./runner.js";
import { type BlockSource, type Progress, streamBatches } from "./stream.js";

export type { BlockSource, Progress };

/** A planned run. Nothing is computed until its batches are read. */
export interface Run extends BlockSource {
  model: Model;
  plan: Plan;
  /** The user's, over the model's defaults. */
  options: Options;
  outline: Outline;
  io: Io;
  warn(message: string): void;
  /** Every file that it reads, so that none is overwritten. Imagery outside the AOI counts too. */
  listInputs(): string[];
  batches(onProgress?: (progress: Progress) => void, source?: BlockSource): AsyncGenerator<Batch>;
  /** Stops its work, and frees what it holds. */
  close(): Promise<void>;
}

export interface RunRequest extends Hooks, Pick<Planning, "freeTileByTask"> {
  options?: Options;
  wants?: Wants;
  /** Files in memory that the imagery's hrefs may name. */
  blobs?: Blobs;
}

/** A block with the files that it reads, and no others. */
export function taskOf({ layouts }: Plan, block: Block): Task {
  return block.map((range) => {
    const layout = layouts[range.scene];
    return { ...range, layout: { ...layout, scene: sceneUnder(layout, range.tiles) ?? layout.scene } };
  });
}

function* listTasks(plan: Plan): Generator<Task> {
  for (const block of plan.blocks) yield taskOf(plan, block);
}

function listModelFiles({ href, weights }: Model): string[] {
  const contents = [weights, ...Object.values(weights.externalData)].map(({ content }) => content);
  return [href, ...contents].filter((file) => typeof file === "string");
}

async function openGround(model: Model, hrefs: string[], options: Options, io: Io, warn: (message: string) => void) {
  const { bbox, aoi, exclude } = options;
  const area =
    bbox || aoi ? await (await import("../vector/reference/area.js")).loadArea({ bbox, aoi }, io, warn) : undefined;
  const exclusion = exclude
    ? await (await import("../vector/reference/exclude.js")).loadExclusion(exclude, io)
    : undefined;
  const request = { bands: model.recipe.bands, dates: model.dates, platform: model.platform };
  const scenes = await openScenes(hrefs, request, { ...options, bbox: area?.bounds }, io, warn);
  const projections: Projection[] = [];
  for (const { grid } of scenes) projections.push(await loadProjection(grid.crs));
  return { scenes, projections, area, exclusion };
}

export async function planRun(runner: Runner, imagery: Input[], request: RunRequest = {}): Promise<Run> {
  const { platform, engine, sample } = runner;
  const { signal, warn = () => {}, wants = { shapes: true, raster: false }, fetch = runner.fetch } = request;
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
    hrefOf(platform, input, imagery.length > 1 ? `imagery-${i + 1}` : "imagery", blobs),
  );
  const io = ioFor(platform, options, [...hrefs, ...listOptionFiles(options)], { signal, fetch }, blobs);

  const ground = await openGround(model, hrefs, options, io, warn);
  const { area, exclusion } = ground;
  const needs = { ...wants, summary: area && wants.summary };
  async function sampleFirstTile(draft: Plan) {
    const [inputs] = await readFirstTiles(draft.procedure, listTasks(draft), 1, io, signal);
    return inputs && fromOutputs(await engine.infer(inputs));
  }
  const { freeTileByTask } = request;
  const planning = { model, options, wants: needs, sample, sampleFirstTile, freeTileByTask, warn };
  const { plan, sites } = await makePlan(planning, ground);
  const rescaled = doubtRescaling(model, options, sites);
  if (rescaled) warn(rescaled);
  for (const doubt of await doubtUnusedImagery(ground.scenes, sites, io)) warn(doubt);
  const assembly: Assembly = { plan, sites, options, area, exclusion, head: await loadHead(plan.procedure.headName) };
  const decisions = [...explainModel(model, runner.provider), ...explainPlan(plan, sites[0].working)];
  const outline = outlineOf(model, assembly, decisions);
  throwIfAborted(signal);

  const remote = ground.scenes.some(isRemoteScene);
  const shift = engine.begin({ procedure: plan.procedure, access: io.access }, remote, fetch);
  function close(): Promise<void> {
    signal?.removeEventListener("abort", close);
    return shift.end();
  }
  signal?.addEventListener("abort", close);

  const local: BlockSource = {
    compute: async (block) => shift.run(taskOf(plan, plan.blocks[block])),
    // Room for the workers to go on while one slow block holds up stitching.
    ahead: 2 * engine.capacity(remote) + 1,
  };
  /** Blocks that were stored by a run with no summary lack their valid pixels, so those are read again. */
  function withValidPixels({ compute, ahead }: BlockSource): BlockSource {
    async function complete(block: number): Promise<BlockResult> {
      const result = await compute(block);
      if (result.valid || !plan.procedure.wants.summary) return result;
      const { valid } = await shift.run(taskOf(plan, plan.blocks[block]).map((part) => ({ ...part, validOnly: true })));
      return { ...result, valid };
    }
    return { compute: complete, ahead };
  }
  return {
    ...local,
    model,
    plan,
    options,
    outline,
    io,
    warn,
    listInputs: () => [...ground.scenes.flatMap(listSceneFiles), ...listModelFiles(model), ...listOptionFiles(options)],
    close,
    batches: (onProgress, source = local) =>
      streamBatches(model, assembly, withValidPixels(source), { signal, warn }, onProgress),
  };
}
