// A job whose blocks go to a queue's workers. The queue is the operator's affair: no client is told of its machines.
import { WorkerFailure } from "../../cluster/block-provider.js";
import { connectRedis, formatQueueUrl } from "../../cluster/queue/redis.js";
import { parseQueue } from "../../cluster/request.js";
import { getMessage, InferError } from "../../errors.js";
import { sleep } from "../../io/waiting.js";
import type { JobHooks, JobReport } from "../../jobs/run-job.js";
import type { TaskContext } from "../client-run.js";

const RETRY_MS = 2000;

interface QueuedRun {
  queue: string;
  hasUpload: boolean;
  hooks: JobHooks;
  /** With no queue, it computes here. */
  run(queue: string | undefined, hooks: JobHooks): Promise<JobReport>;
}

/** A run fails when Redis is away at its start, and a job that was accepted can wait. */
async function awaitQueue(url: URL, { signal, log }: TaskContext): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return (await connectRedis(url)).disconnect();
    } catch (error) {
      if (tries === 0) log(`${getMessage(error)} A job waits for it.`);
    }
    await sleep(RETRY_MS, signal);
  }
}

export async function runOnQueue(
  context: TaskContext,
  { queue, hasUpload, hooks, run }: QueuedRun,
): Promise<JobReport> {
  const url = parseQueue(queue);
  const isAboutQueue = (message: string) => message.includes(formatQueueUrl(url)) || message.startsWith("Refused ");
  await awaitQueue(url, context);
  try {
    return await run(queue, { ...hooks, warn: (line) => (isAboutQueue(line) ? context.log : hooks.warn)?.(line) });
  } catch (error) {
    if (!(error instanceof WorkerFailure)) {
      throw isAboutQueue(getMessage(error)) ? new InferError("internal", getMessage(error)) : error;
    }
    context.log(error.message);
    if (!hasUpload) throw error.reason;
    // Workers can read an upload only if they share the service's folder and its user. The checkpoints are kept.
    context.log("The workers could not compute a job's upload, so the service does. Share --jobs-dir with them.");
    return run(undefined, hooks);
  }
}
