// The steps of the child process that run a job: into files, or to the caller with a summary or a queue beside.
import { resolve } from "node:path";
import { type BackendCall, getRunner } from "../api/backend.js";
import { toMessages } from "../api/messages.js";
import { ignore } from "../base/ignore.js";
import { type JobHooks, runJob } from "../jobs/run-job.js";
import { findFormat } from "../node/output/formats.js";
import { expandName, STDOUT, splitOutputLayer } from "../node/output/paths.js";
import { listOutputs, type OutputRequest } from "../node/output/request.js";
import type { ResultBatch, ResultWriter } from "../output/results.js";
import { sumTiles } from "../plan/plan.js";
import type { Run } from "../run/run.js";
import type { JobOptions } from "./job-options.js";
import type { SaveReport } from "./types.js";

export interface SavingCall extends BackendCall {
  /** Set once it may have unfinished files to remove. */
  isSaving?: boolean;
}

async function runCallJob(call: SavingCall, job: JobOptions, results: Pick<OutputRequest, "paths" | "sink">) {
  const { inputs: imagery, options, tags, hooks, onProgress } = call;
  const { resume, shard, queue, ...files } = job;
  let planned: Run | undefined;
  const onPlanned: JobHooks["onPlanned"] = (run) => {
    planned = run;
    call.isSaving = true;
    call.cleanups.push(run.close, () => running);
  };
  const output = { ...results, ...files, tags };
  const spec = { getRunner: () => getRunner(call), imagery, options, output, resume, shard, queue };
  const running = runJob(spec, { ...hooks, onProgress, onPlanned });
  return { ...(await running), run: planned as Run };
}

export const jobSteps = {
  /** Without `hasOwnTags`, any are the model's default, which is only for the calls that can use it. */
  async save(call: SavingCall, paths: string[], job: JobOptions, hasOwnTags: boolean): Promise<SaveReport> {
    if (!hasOwnTags && !listOutputs({ paths }).some(({ holds }) => holds === "features")) call.tags = undefined;
    const { features = 0, excluded, blocks, outputs, run } = await runCallJob(call, job, { paths });
    const { scenes } = run.schema;
    const results = outputs.flatMap((output) => expandName(splitOutputLayer(output).path, scenes));
    const others = [job.summary, job.stac, job.stacCollection].filter((path) => path !== undefined);
    return {
      files: (blocks === undefined ? [...results, ...others] : outputs).map((path) => resolve(path)),
      features,
      ...(excluded !== undefined && { excluded }),
      scenes: scenes.length,
      tiles: sumTiles(run.plan.blocks),
      ...(blocks !== undefined && { blocks }),
    };
  },

  /** `next` then gives the features. They take the place of the command's standard output. */
  streamJob(call: SavingCall, job: JobOptions): void {
    const { readable, writable } = new TransformStream<ResultBatch, ResultBatch>();
    const [reader, writer] = [readable.getReader(), writable.getWriter()];
    const toCaller: ResultWriter = { write: (batch) => writer.write(batch), finish: async () => {} };
    const sink = { format: { ...findFormat(STDOUT), open: async () => toCaller }, write: async () => {} };
    call.cleanups.push(() => reader.cancel());
    runCallJob(call, job, { paths: [], sink })
      .then(
        () => writer.close(),
        (error) => writer.abort(error),
      )
      .catch(ignore);
    async function* readBatches() {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    }
    call.messages = toMessages(readBatches());
  },
};
