/** A dry run, for `check`: loads and plans, and carries on after each error to report as many as it can. */

import { ignore } from "../base/ignore.js";
import { openScenes } from "../imagery/open.js";
import { isUrl, redact } from "../io/href.js";
import { nameImageInputs } from "../model/candidates.js";
import { ProblemReport } from "../model/report.js";
import type { Options } from "../options.js";
import { explainModel, explainPipeline, explainRewrite } from "../plan/explain.js";
import { type CheckedModel, checkModel } from "../plan/load.js";
import { sumTiles } from "../plan/plan.js";
import { estimateReading, explainReading, type Reading } from "../plan/reading.js";
import { resolveModel } from "../plan/resolve.js";
import { planChannels } from "../plan/scaling.js";
import { planWithoutImagery, THROWS_WHEN_EMPTY } from "../plan/without-imagery.js";
import type { CheckReport } from "./check-report.js";
import { listOptionFiles, locateOptionFiles } from "./locate-options.js";
import { type Blobs, bindIo, locateImagery, type Platform, type RunHooks, type UserInput } from "./platform.js";
import { planRun } from "./run.js";
import { type Runner, startRunner, toModelRequest } from "./runner.js";

type PlanSummary = Pick<CheckReport, "plan" | "tiles"> & Partial<Reading>;

export async function diagnose(
  platform: Platform,
  item: UserInput,
  imagery: UserInput[],
  given: Options,
  hooks: RunHooks,
): Promise<CheckReport> {
  const report = new ProblemReport();
  const [source, options, context] = toModelRequest(platform, item, given, hooks);
  const checked = await checkModel(source, options, context);
  const { model, description, resolved } = checked;
  const merged = model ? resolveModel({ model, options }).options : { ...description?.settings.defaults, ...options };

  /** Records a step's warnings and its error under `where`. */
  async function attempt<T>(where: string, step: (warn: (message: string) => void) => T | Promise<T>) {
    try {
      return await step((message) => report.warn(where, message));
    } catch (error) {
      return report.caught(where, error);
    }
  }

  const scalable = resolved && (await attempt("scaling", () => planChannels(resolved, merged)));
  const runner =
    model && (await attempt("runtime", (warn) => startRunner(platform, model, options, { ...hooks, warn })));
  let summary: PlanSummary | undefined;
  try {
    const alone = (runner: Runner) => attempt("plan", (warn) => planAlone(runner, imagery.length > 0, warn));
    summary = runner && scalable && (await alone(runner));
    // A promptable model has no tiles until it has prompts.
    if (runner && summary && imagery.length > 0 && (options.features || !model?.promptDecoder)) {
      summary = (await attempt("imagery", (warn) => planOn(runner, imagery, { ...hooks, warn }))) ?? summary;
    } else if (resolved && imagery.length > 0) {
      await attempt("imagery", async (warn) => {
        const blobs: Blobs = {};
        const [hrefs, located] = [locateImagery(platform, imagery, blobs), locateOptionFiles(platform, merged)];
        const io = bindIo(platform, located, [...hrefs, ...listOptionFiles(located)], hooks, blobs);
        const aoi = await (await import("../vector/aoi/aoi.js")).loadAoi(located, io, warn);
        const request = { bands: resolved.preprocessing.bands, dates: resolved.dates, touchesAoi: aoi?.touches };
        await openScenes(hrefs, request, { ...located, bbox: aoi?.bounds }, io, warn);
      });
    }
  } finally {
    await runner?.close();
  }

  const problems = [...checked.problems, ...report.problems]
    .sort((a, b) => a.level.localeCompare(b.level))
    .map(({ level, where, message, hint }) => ({ level, where, message: hint ? `${message} ${hint}` : message }));
  const runnable = !problems.some(({ level }) => level === "error");
  return { runnable, ...summarise(checked, options), problems, plan: [], scenes: [], bytes: null, ...summary };
}

async function planAlone(runner: Runner, hasImagery: boolean, warn: (message: string) => void): Promise<PlanSummary> {
  const { model, provider, rewrite, sample, sessionPool } = runner;
  // With imagery, the whole plan repeats its warnings.
  const pipeline = await planWithoutImagery({
    ...resolveModel(runner),
    sample,
    infer: sessionPool.infer,
    warn: hasImagery ? ignore : warn,
  });
  if (!pipeline) warn(THROWS_WHEN_EMPTY);
  const steps = pipeline ? explainPipeline(pipeline) : [];
  return { plan: [...explainModel(model, provider), ...explainRewrite(rewrite, pipeline?.tile), ...steps] };
}

async function planOn(runner: Runner, imagery: UserInput[], hooks: RunHooks): Promise<PlanSummary> {
  const { schema, plan, close } = await planRun(runner, imagery, hooks);
  await close();
  const reading = await estimateReading(plan);
  return { plan: [...schema.decisions, ...explainReading(reading, plan)], tiles: sumTiles(plan.blocks), ...reading };
}

function summarise({ description, model, resolved, hints }: CheckedModel, options: Options) {
  const link = description?.asset?.href;
  // A remote link is shown as the item writes it, and any other as the file that it leads to.
  const href = options.model ?? (link && isUrl(link) ? link : (model?.weights.href ?? link));
  const listed = (description?.inputs.find(({ bands }) => bands.length > 0) ?? description?.inputs[0])?.bands;
  const bands = listed ?? (hints && resolved?.preprocessing.bands) ?? [];
  const classes = description?.outputs.find(({ classes }) => classes.length > 0)?.classes ?? hints?.classes ?? [];
  const inputs = model ? nameImageInputs(model.candidates) : [];
  return {
    model: href === undefined ? null : redact(href),
    bands: bands.flatMap(({ name }) => name ?? []),
    classes: classes.map(({ name }) => name),
    id: description?.id,
    dialect: description?.dialect,
    task: model?.task,
    dates: resolved?.dates,
    inputs: inputs.length > 1 && inputs.length === resolved?.dates ? inputs : undefined,
  };
}
