// A job is a run with its outputs. It knows no terminal and no socket: its caller follows it through hooks.
import { counted } from "../base/format.js";
import { ignore } from "../base/ignore.js";
import { type LargeFlags, type LargeRequest, parseLargeRequest } from "../cluster/request.js";
import { checkOutputs, listRequested, type OutputRequest } from "../node/output/request.js";
import { nodePlatform } from "../node/platform.js";
import type { Options } from "../options.js";
import type { RunHooks, UserInput } from "../run/platform.js";
import { type BlockSource, planRun, type Run, type RunRequest } from "../run/run.js";
import type { Runner } from "../run/runner.js";
import { checkReachable, identifyByContent } from "./held-inputs.js";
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
  /** How many features --exclude dropped, if it was given. */
  excluded?: number;
  blocks?: number;
  outputs: string[];
  decisions: string[];
}

interface LoadedJob extends JobSpec, Pick<RunRequest, "legacy"> {
  runner: Runner;
  item: string;
  large?: LargeRequest;
}

/** The inputs that are known before the model is loaded. */
function listNamedInputs({ item, imagery }: JobSpec): string[] {
  if (item === undefined) return [];
  return [nodePlatform.locateItem(item), ...imagery.filter((one) => typeof one === "string").map(nodePlatform.locate)];
}

const listResultPaths = ({ paths, probabilities }: OutputRequest) => paths.concat(probabilities ?? []);

/** Checks the outputs, plans the run, and writes its result, or for a shard its checkpoints. */
export async function runJob(spec: JobSpec, hooks: JobHooks): Promise<JobReport> {
  checkOutputs(spec.output, listNamedInputs(spec));
  const { stacCollection } = spec.output;
  if (stacCollection) await (await import("../node/output/stac-collection.js")).readCollection(stacCollection);
  const large = parseLargeRequest(spec, listResultPaths(spec.output));
  const runner = await spec.getRunner();
  if (large?.queue) checkReachable(spec.item ?? runner.model.href, spec.imagery);
  const { item = runner.model.href ?? runner.model.weights.href } = spec;
  const job = { ...spec, runner, item, large };
  const begun = large?.folder && (await (await import("../cluster/folder.js")).peekManifest(large.folder));
  if (!begun) return planAndRun(job, hooks);

  // A resume folder keeps the version of the model that it was begun with, and the choices of its release.
  const { findLegacyChoices, startEarlierVersion } = await import("../cluster/earlier-version.js");
  const earlier = await startEarlierVersion(begun.fingerprint, job, hooks);
  if (earlier) {
    const found = `${large.folder} was begun with an earlier version of the model, ${earlier.model.id}`;
    hooks.say?.(`resume: ${found}, and goes on with it. Delete it to start again with the latest.`);
  }
  const resumed = { ...job, runner: earlier ?? runner, legacy: findLegacyChoices(begun) };
  return planAndRun(resumed, hooks).finally(earlier?.close);
}

async function planAndRun(loaded: LoadedJob, hooks: JobHooks): Promise<JobReport> {
  const { runner, item, imagery, options, output, large, legacy } = loaded;
  const { signal = new AbortController().signal, warn = ignore, say = ignore, onProgress = ignore } = hooks;
  const identify = large?.folder ? identifyByContent : undefined;
  const run = await planRun(runner, imagery, { ...hooks, options, requested: listRequested(output), legacy, identify });
  try {
    hooks.onPlanned?.(run);
    checkOutputs(output, run.listInputs(), run.schema);
    const { decisions } = run.schema;
    for (const line of decisions) say(line);

    const job = large && { ...large, run, item, options: runner.options, signal, say, warn };
    if (job?.shard && job.folder) {
      const blocks = await (await import("../cluster/large-job.js")).runShard(job, job.folder, job.shard, onProgress);
      return { found: counted(blocks, "block"), blocks, outputs: [job.folder], decisions };
    }
    const write = (source?: BlockSource) => writeResults(run, { ...output, dstCrs: run.options.dstCrs }, hooks, source);
    const written = await (job ? (await import("../cluster/large-job.js")).runWhole(job, write) : write());
    const shapes = run.plan.pipeline.requested.shapes || run.plan.pipeline.answers;
    const excluded = shapes && run.plan.postprocess.exclusion ? written.excluded : undefined;
    const dropped = excluded === undefined ? "" : ` (${counted(excluded, "other")} dropped by --exclude)`;
    const found = shapes ? counted(written.features, "feature") + dropped : "Done";
    return { found, features: written.features, excluded, outputs: listResultPaths(output), decisions };
  } finally {
    // Workers that are busy with other jobs may be slow to close its files, and the result need not wait for that.
    void run.close();
  }
}
