// One prediction, from entering the queue to its last byte. All computing is left to a thread of its own.
import { once } from "node:events";
import type { HttpBindings } from "@hono/node-server";
import { RESPONSE_ALREADY_SENT } from "@hono/node-server/utils/response";
import type { Context } from "hono";
import { ignore } from "../base/ignore.js";
import { readBody } from "./body.js";
import { HttpError } from "./http-error.js";
import type { ServiceMetrics } from "./metrics.js";
import type { ResponseFormat } from "./negotiate.js";
import type { RawRequest } from "./prediction-thread.js";
import type { RequestQueue } from "./queue.js";
import { abortReply, openReply } from "./reply.js";
import type { ServiceSettings } from "./settings.js";
import type { PredictInThread, PredictionCall } from "./thread-pool.js";

/** `failure` is what went wrong after the status was sent. */
export type AppEnv = { Bindings: HttpBindings; Variables: { failure?: HttpError } };

interface Service {
  settings: ServiceSettings;
  queue: RequestQueue;
  predict: PredictInThread;
  metrics: ServiceMetrics;
  toClientError(error: unknown): HttpError;
}

export function createPredictor({ settings: { timeout }, queue, predict, metrics, toClientError }: Service) {
  const timedOut = () =>
    new HttpError("timeout", `The request took longer than ${timeout} s.`, "Ask for a smaller area.");

  async function run(prediction: PredictionCall): Promise<void> {
    const { failure, stats } = await predict(prediction);
    if (stats.model !== undefined) metrics.recordWork(stats.model, stats.tiles, stats.features);
    if (failure) throw new HttpError(failure.code, failure.message, failure.hint);
  }

  return async (c: Context<AppEnv>, raw: RawRequest, format: ResponseFormat, maxBody: number) => {
    const { incoming, outgoing } = c.env;
    const { socket } = incoming;
    const controller = new AbortController();
    const { signal } = controller;
    const slot = queue.enter((failure) => controller.abort(failure));
    const onClose = () => controller.abort(new HttpError("aborted", "The client left."));
    const timer = setTimeout(() => controller.abort(timedOut()), timeout * 1000);
    // Not the response's own "close" event, which never comes while it is pipelined behind another.
    socket.on("close", onClose);
    const { reply, isSent } = openReply(outgoing, format.type, c.res.headers, signal);
    let work = Promise.resolve();
    try {
      const body = await readBody(c.env, maxBody, slot, signal);
      await slot.waitTurn(signal);
      work = run({ raw, body, reply, signal, onMemory: slot.reportMemory });
      await Promise.race([work, once(signal, "abort")]);
      signal.throwIfAborted();
      await once(outgoing.end(), "finish", { signal });
    } catch (error) {
      const failure = toClientError(signal.aborted ? signal.reason : error);
      if (!outgoing.headersSent) throw failure;
      // A client may close on the last byte of its answer, before the thread has said that it is done.
      if (failure.code !== "aborted" || !isSent()) c.set("failure", failure);
      abortReply(outgoing, format, failure);
    } finally {
      clearTimeout(timer);
      socket.off("close", onClose);
      // The response is not delayed, but the slot is released only once the work has really stopped.
      void work.catch(ignore).then(slot.release);
    }
    return RESPONSE_ALREADY_SENT;
  };
}
