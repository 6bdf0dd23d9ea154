// The entry of a prediction's thread. It reads one request at a time, plans it, stitches its blocks and responds.
// No model runs here, so it can be stopped at any moment.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { free } from "../base/memory.js";
import { sumAll } from "../base/numbers.js";
import { nodePlatform } from "../node/platform.js";
import { wrapPort } from "../node/threads.js";
import { bindRunner, type Runner } from "../run/runner.js";
import { connect } from "../run/workers/rpc.js";
import { parseFairRequest } from "./fair.js";
import { FORMATS, GEOJSON } from "./formats.js";
import { createSanitizer, type HttpError, toHttpError } from "./http-error.js";
import { exposeMemory, tidyMemory, unmetered } from "./memory.js";
import type { ServedModels } from "./models.js";
import type { HttpReply } from "./reply.js";
import { type PredictRequest, parsePredictRequest } from "./request.js";
import { type PredictionStats, respond } from "./respond.js";
import { type PoolCapacity, relaySessions, type SessionCalls } from "./session-relay.js";
import type { ServiceSettings } from "./settings.js";

export interface PredictionThreadData
  extends Pick<ServiceSettings, "allowHosts" | "allowDirs" | "maxPixels" | "maxMemory"> {
  models: (Pick<Runner, "model" | "options" | "provider"> & { capacity: PoolCapacity })[];
}

/** A request, as far as its route has read it. A fAIr request has everything in its body. */
export type RawRequest =
  "fair" | { model: string; query: Record<string, string[]>; contentType: string; format: string };

export interface PredictionOutcome {
  failure?: Pick<HttpError, "code" | "message" | "hint">;
  stats: PredictionStats;
  /** The bytes that the thread still holds. */
  held: number;
}

export type ThreadCalls = typeof calls;
export type ServiceCalls = SessionCalls & HttpReply & { log(message: string): void };

const { models: served, allowHosts, allowDirs, maxPixels, maxMemory }: PredictionThreadData = workerData;
// The headers that fetched the models are not for hosts that a client names.
const enforced = { allowHosts, allowDirs, maxPixels, header: undefined, offline: false };
const sanitize = createSanitizer(allowDirs);
let current: AbortController | undefined;

function parseRequest(raw: RawRequest, parts: Uint8Array[]): PredictRequest {
  const isLarge = parts.length > 1;
  const body = isLarge ? Buffer.concat(parts) : parts[0];
  if (isLarge) parts.forEach(free);
  const request =
    raw === "fair"
      ? parseFairRequest(models, body)
      : parsePredictRequest(models.get(raw.model) as Runner, raw.query, raw.contentType, body);
  if (!isLarge) return request;
  // A Blob is not counted with what the thread holds.
  const imagery = request.imagery.map((input) => (input === body ? new Blob([body as BlobPart]) : input));
  free(body);
  return { ...request, imagery };
}

async function predict(raw: RawRequest, body: Uint8Array[]): Promise<Omit<PredictionOutcome, "held">> {
  current = new AbortController();
  const { signal } = current;
  const format = FORMATS.find(({ type }) => raw !== "fair" && type === raw.format) ?? GEOJSON;
  const stats = { tiles: 0, features: 0 };
  try {
    // Bodies have limits of their own.
    const request = unmetered(() => parseRequest(raw, body));
    await respond(request, { format, reply: remote, enforced, sanitize, signal, stats });
    return { stats };
  } catch (error) {
    const log = (message: string) => signal.aborted || remote.log(message);
    const { code, message, hint } = toHttpError(error, sanitize, log);
    // Cancels the reads that are still in flight.
    current.abort();
    return { stats, failure: { code, message, hint } };
  }
}

const calls = {
  async predict(raw: RawRequest, body: Uint8Array[]): Promise<PredictionOutcome> {
    const uploaded = sumAll(body.map(({ length }) => length));
    return { ...(await predict(raw, body)), held: tidyMemory(uploaded) };
  },
  cancel: () => current?.abort(),
};

const { remote } = connect<ServiceCalls>(wrapPort(parentPort as MessagePort), calls);
const models: ServedModels = new Map(
  served.map(({ capacity, ...loaded }) => {
    const sessionPool = relaySessions(remote, loaded.model.id, capacity);
    return [loaded.model.id, bindRunner({ ...loaded, platform: nodePlatform, sessionPool })];
  }),
);
exposeMemory(maxMemory);
