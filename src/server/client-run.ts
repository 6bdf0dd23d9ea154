// What a prediction and a job share in their thread: a run for a client, held to the service's limits.
import { type JobHooks, type JobReport, type JobSpec, runJob } from "../jobs/run-job.js";
import type { Options } from "../options.js";
import type { ServedModel, ServedModels } from "./models.js";
import type { ServiceSettings } from "./settings.js";
import { limitTiles } from "./tile-limit.js";
import type { Upload } from "./upload.js";

/** What a run got done, whether or not it succeeded. `model` is set once it has been planned. */
export interface RunStats {
  model?: string;
  tiles: number;
  features: number;
}

/** What one task has of its thread. */
export interface TaskContext {
  models: ServedModels;
  settings: ServiceSettings;
  stats: RunStats;
  signal: AbortSignal;
  sanitize(text: string): string;
  log(message: string): void;
}

/** What no request can override. It may read its own upload, and no other. */
export function enforceLimits({ allowHosts, allowDirs, maxPixels }: ServiceSettings, upload?: Upload): Options {
  const folders = upload ? [...allowDirs, upload.folder] : allowDirs;
  // The headers that fetched the models are not for hosts that a client names.
  return { allowHosts, allowDirs: folders, maxPixels, header: undefined, offline: false };
}

type ClientSpec = Omit<JobSpec, "getRunner" | "item"> & { runner: ServedModel; upload?: Upload };

export function runForClient(
  { settings, stats, signal }: TaskContext,
  { runner, upload, ...spec }: ClientSpec,
  hooks: JobHooks,
): Promise<JobReport> {
  const options = { ...spec.options, ...enforceLimits(settings, upload) };
  const getRunner = () => limitTiles(runner, options);
  return runJob(
    { ...spec, options, getRunner, item: spec.queue === undefined ? undefined : runner.source },
    {
      ...hooks,
      signal,
      onPlanned(run) {
        stats.model = runner.model.id;
        hooks.onPlanned?.(run);
      },
      onProgress(progress) {
        stats.tiles = progress.done;
        hooks.onProgress?.(progress);
      },
    },
  );
}
