// One prediction, from entering the queue to its last byte. All computing is left to a thread of its own.
import { once } from "node:events";
import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import type { Context } from "hono";
import { ignore } from "../base/ignore.js";
import { readBody } from "./body.js";
import type { Format } from "./formats.js";
import type { Metrics } from "./metrics.js";
import type { Queue } from "./queue.js";
import { Refusal } from "./refusal.js";
import { breakOff, openReply } from "./reply.js";
import type { Settings } from "./settings.js";
import type { Ask } from "./thread.js";
import type { Prediction, Threads } from "./threads.js";

/** `failure` is what went wrong after the status was sent. */
export type Env = { Bindings: HttpBindings; Variables: { failure?: Refusal } };

interface Service {
  settings: Settings;
  queue: Queue;
  threads: Threads;
  metrics: Metrics;
  refusalOf(error: unknown): Refusal;
}

export function createPredictor({ settings: { timeout }, queue, threads, metrics, refusalOf }: Service) {
  async function run(prediction: Prediction): Promise<void> {
    const { refusal, tally } = await threads.predict(prediction);
    if (tally.model !== undefined) metrics.worked(tally.model, tally.tiles, tally.features);
    if (refusal) throw new Refusal(refusal.code, refusal.message, refusal.hint);
  }

  return async (c: Context<Env>, ask: Ask, format: Format, maxBody: number) => {
    const { incoming, outgoing } = c.env;
    const { socket } = incoming;
    const controller = new AbortController();
    const { signal } = controller;
    const place = queue.enter((refusal) => controller.abort(refusal));
    const onClose = () => controller.abort(new Refusal("aborted", "The client left."));
    const onTimeout = () =>
      controller.abort(new Refusal("timeout", `The request took longer than ${timeout} s.`, "Ask for a smaller area."));
    const timer = setTimeout(onTimeout, timeout * 1000);
    // Not the response's own "close" event, which never comes while it is pipelined behind another.
    socket.on("close", onClose);
    let work = Promise.resolve();
    try {
      const body = await readBody(c.env, maxBody, place, signal);
      await place.turn(signal);
      const reply = openReply(outgoing, format, c.res.headers, signal);
      work = run({ ask, body, reply, signal, onMemory: place.use });
      await Promise.race([work, once(signal, "abort")]);
      signal.throwIfAborted();
      await once(outgoing.end(), "finish", { signal });
    } catch (error) {
      const refusal = refusalOf(signal.aborted ? signal.reason : error);
      if (!outgoing.headersSent) throw refusal;
      c.set("failure", refusal);
      breakOff(outgoing, format, refusal);
    } finally {
      clearTimeout(timer);
      socket.off("close", onClose);
      // The response is not delayed, but the slot is released only once the work has really stopped.
      void work.catch(ignore).then(place.leave);
    }
    return RESPONSE_ALREADY_SENT;
  };
}
