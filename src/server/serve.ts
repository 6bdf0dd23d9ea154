// The service's lifecycle: load, listen, drain.
import { once } from "node:events";
import { createServer, type RequestListener, type Server, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6, Server as TcpServer } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { ignore } from "../base/ignore.js";
import { parseQueue } from "../cluster/request.js";
import { getMessage, InferError } from "../errors.js";
import { sleep } from "../io/waiting.js";
import { getErrno } from "../node/files.js";
import { createApp } from "./app.js";
import { isLoopback } from "./guards.js";
import { badRequest } from "./http-error.js";
import { recoverJobs } from "./jobs/recover.js";
import { loadModels } from "./models.js";
import { startService } from "./service.js";
import type { ServiceHooks, ServiceSettings } from "./settings.js";
import { openStorage, type ServiceStorage } from "./storage.js";

/** Longer than load balancers keep an idle connection, or they would send a request down one that is closing. */
const KEEP_ALIVE_MS = 75_000;
/** Added to --timeout when draining, for responses with no time limit: the page's files, to a stalled client. */
const GRACE_MS = 2000;
const LOCK_CHECK_MS = 1000;

const LISTEN_ERRORS: Record<string, [reason: string, hint: string]> = {
  EADDRINUSE: ["another program has that port", "Choose another with --port."],
  EACCES: ["that port needs more rights", "Choose one above 1023 with --port."],
  EADDRNOTAVAIL: ["this machine has no such address", "Check --host."],
  ENOTFOUND: ["there is no such host", "Check --host."],
};

async function listen(server: Server, { host, port }: ServiceSettings): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), "listening");
    return server.address() as AddressInfo;
  } catch (cause) {
    const [reason, hint] = LISTEN_ERRORS[getErrno(cause)] ?? [getMessage(cause)];
    throw new InferError("option", `Could not listen on ${host}, port ${port}: ${reason}.`, { hint, cause });
  }
}

/** Passes the server's requests to `listener`. Returns the function that drains those in flight, and closes it. */
function trackRequests(server: Server, listener: RequestListener): (deadlineMs: number) => Promise<void> {
  const open = new Set<ServerResponse>();
  const closeIfDrained = () => {
    if (!server.listening && open.size === 0) server.closeAllConnections();
  };
  const take: RequestListener = (incoming, outgoing) => {
    const { socket } = incoming;
    function onClose(): void {
      socket.off("close", onClose);
      open.delete(outgoing);
      closeIfDrained();
    }
    open.add(outgoing.on("close", onClose));
    // A response that is pipelined behind others gets no "close" event when the client leaves.
    socket.setMaxListeners(0).on("close", onClose);
    listener(incoming, outgoing);
  };
  // "Expect: 100-continue" is answered only once the request has passed the guards.
  server.on("request", take).on("checkContinue", take);

  return async (deadlineMs) => {
    // HTTP's own `close` takes a connection for idle once its response is written, and drops what is yet to be sent.
    const closed = once(TcpServer.prototype.close.call(server), "close");
    for (const outgoing of open) if (!outgoing.headersSent) outgoing.setHeader("connection", "close");
    closeIfDrained();
    setTimeout(() => server.closeAllConnections(), deadlineMs).unref();
    await closed;
  };
}

/** Resolves when the service is told to stop, or with the error for which it must. */
async function awaitEnd(storage: ServiceStorage, signal: AbortSignal): Promise<InferError | undefined> {
  while (!signal.aborted) {
    if (storage.isLost()) {
      const hint = "That happens to one that was suspended. Stop the other, and start this one again.";
      return new InferError("option", "Another service has taken over --jobs-dir, or its lock was removed.", { hint });
    }
    await sleep(LOCK_CHECK_MS, signal).catch(ignore);
  }
}

async function serveOn(storage: ServiceStorage, names: string[], settings: ServiceSettings, hooks: ServiceHooks) {
  const { folder, queue } = settings.jobs;
  if (queue !== undefined)
    (await (await import("../cluster/queue/redis.js")).connectRedis(parseQueue(queue))).disconnect();
  const found = folder === undefined ? [] : await recoverJobs(folder, storage, hooks.warn);
  const models = await loadModels(names, settings.options, hooks);
  // From here on every URL is a client's, and none is signed with the server's keys. Workers share this setting.
  process.env.AWS_NO_SIGN_REQUEST = "YES";
  // And every file is a client's, for no other user of this machine to read.
  process.umask(0o077);

  const deadlineMs = Math.ceil(settings.timeout * 1000) + GRACE_MS;
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: Math.max(deadlineMs, KEEP_ALIVE_MS) });
  const { address, port } = await listen(server, settings);
  const onLoopback = isLoopback(address);
  const service = startService(models, { storage, found }, settings, hooks);
  const listener = getRequestListener(createApp(service, onLoopback).fetch, {
    // Imagery is fetched in this process too, with the real Request and Response.
    overrideGlobalObjects: false,
    errorHandler: () => Response.json(badRequest("The request's address or Host is malformed."), { status: 400 }),
  });
  const drain = trackRequests(server, listener);

  for (const { model, provider } of models.values()) {
    hooks.say(`Serving ${model.id} (${model.task}) on ${provider}.${model.notice ? ` ${model.notice}` : ""}`);
  }
  if (!onLoopback && settings.token === undefined) {
    hooks.warn("Whoever can reach this address can use the service. Set --token to prevent that.");
  }
  if (!onLoopback && settings.modelFiles) {
    hooks.warn("Whoever may use the service can download its models' weights. --no-model-files prevents that.");
  }
  hooks.announce(`Listening on http://${isIPv6(address) ? `[${address}]` : address}:${port}`);

  const failure = await awaitEnd(storage, hooks.signal);
  hooks.say("Stopping, once the requests in flight are answered.");
  await Promise.all([service.jobs.stop(), drain(deadlineMs)]);
  await Promise.all([...models.values()].map((runner) => runner.close()));
  if (failure) throw failure;
}

/** Serves until `hooks.signal` is aborted and the requests in flight are answered. */
export async function serve(names: string[], settings: ServiceSettings, hooks: ServiceHooks): Promise<void> {
  const storage = await openStorage(settings.jobs, hooks);
  await serveOn(storage, names, settings, hooks).finally(storage.close);
}
