import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { RequestQueue } from "./queue.js";

const SECONDS = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300];

export type ServiceMetrics = ReturnType<typeof createMetrics>;

/** Labels hold only routes' patterns and served models' ids, so that no client can add a series. */
export function createMetrics(queue: RequestQueue) {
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
    report(): Promise<string> {
      running.set(queue.running());
      waiting.set(queue.waiting());
      return registry.metrics();
    },
  };
}
