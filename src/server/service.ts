// The parts that do the service's work, joined up. The routes are in app.ts.
import { createAdmission } from "./admission.js";
import { createSanitizer, toHttpError } from "./http-error.js";
import type { FoundJob } from "./jobs/recover.js";
import { createScheduler } from "./jobs/scheduler.js";
import { createMetrics } from "./metrics.js";
import type { ServedModels } from "./models.js";
import { createQueue } from "./queue.js";
import type { ServiceHooks, ServiceSettings } from "./settings.js";
import type { ServiceStorage } from "./storage.js";
import { createThreadPool } from "./thread-pool.js";

export type Service = ReturnType<typeof startService>;

/** The unfinished jobs among those `found` start at once. */
export function startService(
  models: ServedModels,
  { storage, found }: { storage: ServiceStorage; found: FoundJob[] },
  settings: ServiceSettings,
  hooks: ServiceHooks,
) {
  const queue = createQueue(settings);
  const metrics = createMetrics(queue, storage);
  const sanitize = createSanitizer(settings);
  const toClientError = (error: unknown) => toHttpError(error, sanitize, hooks.warn);
  const runInThread = createThreadPool(models, settings, metrics, hooks.warn);
  const admit = createAdmission(settings.timeout, queue, runInThread);
  const tools = { ...hooks, models, queue, runInThread, metrics, storage, toClientError };
  const jobs = createScheduler(settings.jobs, found, tools);
  return { models, settings, hooks, storage, metrics, admit, jobs, toClientError };
}
