// A request that has a body, from entering the queue until its work has stopped. All computing is left to a thread.
import { once } from "node:events";
import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import { ignore } from "../base/ignore.js";
import type { PendingBody } from "./body.js";
import { HttpError } from "./http-error.js";
import type { RequestQueue } from "./queue.js";
import type { RunInThread, ThreadTask } from "./thread-pool.js";

/** `failure` is what went wrong after the status was sent. */
export type AppEnv = { Bindings: HttpBindings; Variables: { failure?: HttpError } };

/** Its `signal` is aborted when the client leaves, time is up, or its work takes too much memory. */
export interface AdmittedRequest extends PendingBody {
  /** Counts more of its body as held in memory. */
  reserve(bytes: number): void;
  /** Waits for its turn, and then for a thread to do the task. An abort rejects it at once. */
  compute<T>(task: Pick<ThreadTask<T>, "start" | "listeners">): Promise<T>;
  /** Leaves something until its work has really stopped. */
  defer(cleanUp: () => unknown): void;
}

export function createAdmission(timeout: number, queue: RequestQueue, runInThread: RunInThread) {
  const timedOut = () =>
    new HttpError("timeout", `The request took longer than ${timeout} s.`, "Ask for a smaller area, or send a job.");

  return async <T>(c: Context<AppEnv>, limit: number, handle: (request: AdmittedRequest) => Promise<T>): Promise<T> => {
    const { socket } = c.env.incoming;
    const controller = new AbortController();
    const { signal } = controller;
    const slot = queue.enter((failure) => controller.abort(failure));
    const onClose = () => controller.abort(new HttpError("aborted", "The client left."));
    const timer = setTimeout(() => controller.abort(timedOut()), timeout * 1000);
    // Not the response's own "close" event, which never comes while it is pipelined behind another.
    socket.on("close", onClose);
    let work: Promise<unknown> = Promise.resolve();
    let cleanUp: () => unknown = ignore;

    const compute: AdmittedRequest["compute"] = async (task) => {
      await slot.waitTurn(signal);
      const running = runInThread({ ...task, kind: "request", signal, onMemory: slot.reportMemory });
      work = running;
      await Promise.race([running, once(signal, "abort")]);
      signal.throwIfAborted();
      return running;
    };
    const defer: AdmittedRequest["defer"] = (step) => {
      cleanUp = step;
    };

    try {
      return await handle({ ...c.env, limit, signal, reserve: slot.reserve, compute, defer });
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      clearTimeout(timer);
      socket.off("close", onClose);
      // The response is not delayed, but the slot is released only once the work has really stopped.
      void work.catch(ignore).then(slot.release).then(cleanUp);
    }
  };
}
