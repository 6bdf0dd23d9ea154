// The entry of a prediction's thread. It reads one request at a time, plans it, stitches its blocks and responds.
// No model runs here, so it can be stopped at any moment.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { free } from "../assets/memory.js";
import { sumOf } from "../base/numbers.js";
import { nodePlatform } from "../node/platform.js";
import { wrapPort } from "../node/threads.js";
import { connect } from "../run/rpc.js";
import { bindRunner, type Runner } from "../run/runner.js";
import { answer, type Tally } from "./answer.js";
import { readFairOrder } from "./fair.js";
import { FORMATS, GEOJSON } from "./formats.js";
import { exposeMemory, tidyMemory, unmetered } from "./memory.js";
import type { Models } from "./models.js";
import { type Order, readOrder } from "./order.js";
import { createRewording, type Refusal, toRefusal } from "./refusal.js";
import { type Capacity, type EngineCalls, relayEngine } from "./relay-engine.js";
import type { Reply } from "./reply.js";
import type { Settings } from "./settings.js";

export interface ThreadData extends Pick<Settings, "allowHosts" | "allowDirs" | "maxPixels" | "maxMemory"> {
  models: (Pick<Runner, "model" | "options" | "provider"> & { capacity: Capacity })[];
}

/** A request, as far as its route has read it. A fAIr request has everything in its body. */
export type Ask = "fair" | { model: string; query: Record<string, string[]>; contentType: string; format: string };

export interface Outcome {
  refusal?: Pick<Refusal, "code" | "message" | "hint">;
  tally: Tally;
  /** The bytes that the thread still holds. */
  held: number;
}

export type ThreadCalls = typeof calls;
export type ServiceCalls = EngineCalls & Reply & { log(message: string): void };

const { models: served, allowHosts, allowDirs, maxPixels, maxMemory }: ThreadData = workerData;
// The headers that fetched the models are not for hosts that a client names.
const bounds = { allowHosts, allowDirs, maxPixels, header: undefined, offline: false };
const reword = createRewording(allowDirs);
let current: AbortController | undefined;

function readAsk(ask: Ask, parts: Uint8Array[]): Order {
  const isLarge = parts.length > 1;
  const body = isLarge ? Buffer.concat(parts) : parts[0];
  if (isLarge) parts.forEach(free);
  const order =
    ask === "fair"
      ? readFairOrder(models, body)
      : readOrder(models.get(ask.model) as Runner, ask.query, ask.contentType, body);
  if (!isLarge) return order;
  // A Blob is not counted with what the thread holds.
  const imagery = order.imagery.map((input) => (input === body ? new Blob([body as BlobPart]) : input));
  free(body);
  return { ...order, imagery };
}

async function predict(ask: Ask, body: Uint8Array[]): Promise<Omit<Outcome, "held">> {
  current = new AbortController();
  const { signal } = current;
  const format = FORMATS.find(({ type }) => ask !== "fair" && type === ask.format) ?? GEOJSON;
  const tally = { tiles: 0, features: 0 };
  try {
    // Bodies have limits of their own.
    const order = unmetered(() => readAsk(ask, body));
    await answer(order, { format, reply: remote, bounds, reword, signal, tally });
    return { tally };
  } catch (error) {
    const log = (message: string) => signal.aborted || remote.log(message);
    const { code, message, hint } = toRefusal(error, reword, log);
    // Cancels the reads that are still in flight.
    current.abort();
    return { tally, refusal: { code, message, hint } };
  }
}

const calls = {
  async predict(ask: Ask, body: Uint8Array[]): Promise<Outcome> {
    const uploaded = sumOf(body.map(({ length }) => length));
    return { ...(await predict(ask, body)), held: tidyMemory(uploaded) };
  },
  cancel: () => current?.abort(),
};

const { remote } = connect<ServiceCalls>(wrapPort(parentPort as MessagePort), calls);
const models: Models = new Map(
  served.map(({ capacity, ...loaded }) => {
    const engine = relayEngine(remote, loaded.model.id, capacity);
    return [loaded.model.id, bindRunner({ ...loaded, platform: nodePlatform, engine })];
  }),
);
exposeMemory(maxMemory);
