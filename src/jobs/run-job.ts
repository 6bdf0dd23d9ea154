// A job is a run with its outputs. It knows no terminal and no socket: its caller follows it through hooks.
import { counted } from "../base/format.js";
import { ignore } from "../base/ignore.js";
import { type LargeFlags, parseLargeRequest } from "../cluster/request.js";
import { checkOutputs, listRequested, type OutputRequest } from "../node/output/request.js";
import { nodePlatform } from "../node/platform.js";
import type { Options } from "../options.js";
import type { RunHooks, UserInput } from "../run/platform.js";
import { type BlockSource, planRun, type Run } from "../run/run.js";
import type { Runner } from "../run/runner.js";
import { type WriteHooks, writeResults } from "./write.js";

export interface JobSpec extends LargeFlags {
  /** Called once the outputs have been checked, so that a bad path costs no download. The job does not close it. */
  getRunner(): Runner | Promise<Runner>;
  /** The model as the user named it, from which a queue's workers load it. By default the model's own href. */
  item?: string;
  imagery: UserInput[];
  /** Over those that the model was loaded with. */
  options?: Options;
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

/** The inputs that are known before the model is loaded. */
function listNamedInputs({ item, imagery }: JobSpec): string[] {
  if (item === undefined) return [];
  return [nodePlatform.locateItem(item), ...imagery.filter((one) => typeof one === "string").map(nodePlatform.locate)];
}

/** Checks the outputs, plans the run, and writes its result, or for a shard its checkpoints. */
export async function runJob(spec: JobSpec, hooks: JobHooks): Promise<JobReport> {
  const { imagery, options, output } = spec;
  const { signal = new AbortController().signal, warn = ignore, say = ignore, onProgress = ignore } = hooks;
  checkOutputs(output, listNamedInputs(spec));
  const large = parseLargeRequest(spec, output.paths);
  const runner = await spec.getRunner();
  // A resume folder of format 1 keeps the tiling that it was started with.
  const format = large?.folder && (await (await import("../cluster/folder.js")).readFormat(large.folder));
  const requested = listRequested(output);
  const run = await planRun(runner, imagery, { ...hooks, options, requested, freeTileByTask: format === 1 });
  try {
    hooks.onPlanned?.(run);
    checkOutputs(output, run.listInputs(), run.schema);
    const { decisions } = run.schema;
    for (const line of decisions) say(line);

    const { item = run.model.href ?? run.model.weights.href } = spec;
    const job = large && { ...large, run, item, options: { ...runner.options, ...options }, signal, say, warn };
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
