// One prediction, from its place in the queue to its last byte.
import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import type { Context } from "hono";
import { escapedJson } from "../base/json.js";
import type { Options } from "../options.js";
import { planRun } from "../run/run.js";
import { readBody } from "./body.js";
import { checkFit, type Format } from "./formats.js";
import type { Metrics } from "./metrics.js";
import type { Order } from "./order.js";
import type { Queue } from "./queue.js";
import { Refusal } from "./refusal.js";
import { breakOff, openReply } from "./reply.js";
import type { Settings } from "./settings.js";

/** `failure` is what went wrong after the status was sent. */
export type Env = { Bindings: HttpBindings; Variables: { failure?: Refusal } };

interface Service {
  settings: Settings;
  queue: Queue;
  metrics: Metrics;
  reword(text: string): string;
  refusalOf(error: unknown): Refusal;
}

export const WARNINGS_HEADER = "MLM-Infer-Warnings";
/** Proxies refuse an answer whose headers pass 4 kB. */
const MAX_WARNINGS_LENGTH = 3000;
const MAX_WARNING_LENGTH = 400;

/** A JSON list in ASCII, of as many as fit. */
function encodeWarnings(warnings: string[]): string {
  let room = MAX_WARNINGS_LENGTH;
  const texts = warnings.map((text) => escapedJson(text.slice(0, MAX_WARNING_LENGTH), /[^ -~]/g));
  const fitting = texts.filter(({ length }) => {
    room -= length + 1;
    return room >= 0;
  });
  return `[${fitting.join(",")}]`;
}

export function createPredictor({ settings, queue, metrics, reword, refusalOf }: Service) {
  const { allowHosts, allowDirs, maxPixels, timeout } = settings;
  // The headers that fetched the models are not for hosts that a client names.
  const bounds: Options = { allowHosts, allowDirs, maxPixels, header: undefined, offline: false };

  async function answer(c: Context<Env>, format: Format, order: Order, signal: AbortSignal): Promise<void> {
    const { runner, imagery, restyle, warnings = [] } = order;
    const run = await planRun(runner, imagery, {
      options: { ...order.options, ...bounds },
      wants: { shapes: format.holds === "features", raster: format.holds === "raster" },
      warn: (message) => warnings.push(reword(message)),
      signal,
    });
    let [tiles, features] = [0, 0];
    try {
      checkFit(format, run.outline);
      const { headers } = c.res;
      if (warnings.length > 0) headers.set(WARNINGS_HEADER, encodeWarnings(warnings));
      const reply = openReply(c.env.outgoing, format, headers, signal);
      const writer = await format.open(reply, run.outline, reply.keep);
      const onProgress = ({ done }: { done: number }) => {
        tiles = done;
      };
      for await (const batch of run.batches(onProgress)) {
        features += batch.features.length;
        await writer.write(restyle ? { ...batch, features: batch.features.map(restyle) } : batch);
      }
      await writer.finish();
      await reply.end();
    } finally {
      metrics.worked(runner.model.id, tiles, features);
      // Its files are closed when the workers come to it, which the next request need not wait for.
      void run.close();
    }
  }

  /** `read` makes an order of a body of at most `maxBody` bytes. */
  return async (c: Context<Env>, format: Format, maxBody: number, read: (body: Uint8Array) => Order) => {
    const { outgoing } = c.env;
    const place = queue.enter();
    const controller = new AbortController();
    const { signal } = controller;
    const onClose = () => controller.abort(new Refusal("aborted", "The client left."));
    const onTimeout = () =>
      controller.abort(new Refusal("timeout", `The request took longer than ${timeout} s.`, "Ask for a smaller area."));
    const timer = setTimeout(onTimeout, timeout * 1000);
    outgoing.on("close", onClose);
    try {
      const order = read(await readBody(c.env, maxBody, place, signal));
      await place.turn(signal);
      await answer(c, format, order, signal);
    } catch (error) {
      const refusal = refusalOf(signal.aborted ? signal.reason : error);
      // Reads that were started beside the one that failed.
      controller.abort(refusal);
      if (!outgoing.headersSent) throw refusal;
      c.set("failure", refusal);
      breakOff(outgoing, format, refusal);
    } finally {
      clearTimeout(timer);
      outgoing.off("close", onClose);
      place.leave();
    }
    return RESPONSE_ALREADY_SENT;
  };
}
