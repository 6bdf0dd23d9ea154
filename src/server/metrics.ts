import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { JOB_STATUSES, type JobStatus } from "./jobs/record.js";
import type { RequestQueue } from "./queue.js";
import type { ServiceStorage } from "./storage.js";

const SECONDS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300];
const JOB_SECONDS = [1, 5, 15, 60, 300, 900, 3600, 4 * 3600, 12 * 3600, 24 * 3600];

export type ServiceMetrics = ReturnType<typeof createMetrics>;

/** Labels hold only routes' patterns and served models' ids, so that no client can add a series. */
export function createMetrics(queue: RequestQueue, storage: ServiceStorage) {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const named = (name: string, help: string, ...labelNames: string[]) => ({
    name: `mlm_infer_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const requests = new Counter(named("requests_total", "Requests, by how they ended.", "route", "status"));
  const durations = new Histogram({
    ...named("request_duration_seconds", "Time from a request's headers to its response's end.", "route"),
    buckets: SECONDS,
  });
  const tiles = new Counter(named("tiles_total", "Tiles processed.", "model"));
  const features = new Counter(named("features_total", "Features that were found.", "model"));
  const running = new Gauge(named("predictions_running", "Predictions in progress."));
  const waiting = new Gauge(named("predictions_waiting", "Predictions that are uploading, or queued."));
  const jobs = new Gauge(named("jobs", "The jobs that are held.", "status"));
  const jobsEnded = new Counter(named("jobs_total", "Jobs, by how they ended.", "model", "status"));
  const jobDurations = new Histogram({
    ...named("job_duration_seconds", "Time from a job's first start to its end.", "model"),
    buckets: JOB_SECONDS,
  });
  const disk = new Gauge(named("disk_bytes", "Bytes of uploads, checkpoints and results."));

  return {
    contentType: registry.contentType,
    recordRequest(route: string, status: number, seconds: number): void {
      requests.inc({ route, status });
      durations.observe({ route }, seconds);
    },
    recordWork(model: string, tileCount: number, featureCount: number): void {
      tiles.inc({ model }, tileCount);
      features.inc({ model }, featureCount);
    },
    /** `seconds` is undefined for one that never started. */
    recordJob(model: string, status: JobStatus, seconds: number | undefined): void {
      jobsEnded.inc({ model, status });
      if (seconds !== undefined) jobDurations.observe({ model }, seconds);
    },
    report(held: JobStatus[]): Promise<string> {
      for (const status of JOB_STATUSES) jobs.set({ status }, held.filter((own) => own === status).length);
      disk.set(storage.used());
      running.set(queue.running());
      waiting.set(queue.waiting());
      return registry.metrics();
    },
  };
}
