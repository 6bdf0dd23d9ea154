// A job is a run with its outputs. It knows no terminal and no socket: its caller follows it through hooks.
import { counted } from "../base/format.js";
import { ignore } from "../base/ignore.js";
import { type LargeFlags, parseLargeRequest } from "../cluster/request.js";
import { checkOutputs, listRequested, type OutputRequest } from "../node/output/request.js";
import { nodePlatform } from "../node/platform.js";
import type { Options } from "../options.js";
import type { RunHooks, UserInput } from "../run/platform.js";
import { type BlockSource, planRun, type Run } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import { type WriteHooks, writeResults } from "./write.js";

export interface JobSpec extends LargeFlags {
  /** A loaded model, or an item to load once the outputs have been checked. Neither is closed afterwards. */
  model: Runner | string;
  imagery: UserInput[];
  options: Options;
  output: OutputRequest;
}

export interface JobHooks extends RunHooks, WriteHooks {
  /** Told the plan's decisions, and what a resume folder or a queue already holds. */
  say?(line: string): void;
  /** Called before any block is computed. To throw refuses the job. */
  onPlanned?(run: Run): void;
}

/** A shard counts blocks, and any other job features. */
export interface JobReport {
  /** The count in words: "12 features". */
  found: string;
  features?: number;
  blocks?: number;
  outputs: string[];
  decisions: string[];
}

function listNamedInputs({ model, imagery }: JobSpec): string[] {
  if (typeof model !== "string") return [];
  return [nodePlatform.locateItem(model), ...imagery.filter((one) => typeof one === "string").map(nodePlatform.locate)];
}

async function planJob({ model, imagery, options, output }: JobSpec, hooks: JobHooks, folder?: string): Promise<Run> {
  const runner = typeof model === "string" ? await openRunner(nodePlatform, model, options, hooks) : model;
  // A resume folder of format 1 keeps the tiling that it was started with.
  const format = folder && (await (await import("../cluster/folder.js")).readFormat(folder));
  const request = { ...hooks, requested: listRequested(output), freeTileByTask: format === 1 };
  return planRun(runner, imagery, runner === model ? { ...request, options } : request);
}

/** What a queue's workers load the model from. */
function describeModel({ model, options }: JobSpec): { item: string; options: Options } {
  if (typeof model === "string") return { item: model, options };
  return { item: model.model.href ?? model.model.weights.href, options: { ...model.options, ...options } };
}

/** Checks the outputs, plans the run, and writes its result, or for a shard its checkpoints. */
export async function runJob(spec: JobSpec, hooks: JobHooks): Promise<JobReport> {
  const { output } = spec;
  const { signal = new AbortController().signal, warn = ignore, say = ignore, onProgress = ignore } = hooks;
  checkOutputs(output, listNamedInputs(spec));
  const large = parseLargeRequest(spec, output.paths);
  const run = await planJob(spec, hooks, large?.folder);
  try {
    hooks.onPlanned?.(run);
    checkOutputs(output, run.listInputs(), run.schema);
    const { decisions } = run.schema;
    for (const line of decisions) say(line);

    const job = large && { ...large, ...describeModel(spec), run, signal, say, warn };
    if (job?.shard && job.folder) {
      const blocks = await (await import("../cluster/large-job.js")).runShard(job, job.folder, job.shard, onProgress);
      return { found: counted(blocks, "block"), blocks, outputs: [job.folder], decisions };
    }
    const write = (source?: BlockSource) => writeResults(run, output, hooks, source);
    const features = await (job ? (await import("../cluster/large-job.js")).runWhole(job, write) : write());
    const found = run.plan.pipeline.requested.shapes ? counted(features, "feature") : "Done";
    return { found, features, outputs: output.paths, decisions };
  } finally {
    // Workers that are busy with other jobs may be slow to close its files, and the result need not wait for that.
    void run.close();
  }
}
