// A connection that fails at once when Redis was never there, and waits for it when it has only gone away.
import { isIP } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import { Redis } from "ioredis";
import { getMessage, InferError } from "../../errors.js";
import { percentDecode } from "../../io/href.js";
import { allowSlowHandshakes } from "../../node/network.js";

const RETRY_MS = 500;
const CONNECT_MS = 20_000;
/** How long cleanup may wait for a Redis that is unreachable. */
const CLEANUP_MS = 5000;

/** The address without its user and password. */
export const formatQueueUrl = (url: URL): string => `${url.protocol}//${url.host}${url.pathname}`;

/** The client's own error is dropped: it carries the command's arguments, and so perhaps a password. */
export function queueError(url: URL, error: unknown, hint?: string): InferError {
  if (error instanceof InferError) return error;
  const reason = (error instanceof AggregateError ? getMessage(error.errors[0]) : getMessage(error))
    .replace(/,? with args beginning with.*| script: .*/s, "")
    .replace(/\.$/, "");
  return new InferError("network", `The queue at ${formatQueueUrl(url)} failed: ${reason}.`, { hint });
}

/** With `warn`, it says when the connection is lost. */
export async function connectRedis(url: URL, warn?: (message: string) => void): Promise<Redis> {
  let state: "new" | "up" | "down" = "new";
  const host = url.hostname.replace(/^\[|\]$/g, "");
  allowSlowHandshakes();
  const redis = new Redis({
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: percentDecode(url.username) || undefined,
    password: percentDecode(url.password) || process.env.MLM_INFER_QUEUE_PASSWORD || undefined,
    // Proxies route by SNI, which Node does not send by default, and which may not be an IP address.
    tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    family: 0,
    keepAlive: 10_000,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MS,
    // After a failover the old primary answers so, and the name leads to the new one.
    reconnectOnError: ({ message }) => (message.startsWith("READONLY") && state !== "new" ? 2 : false),
  });
  redis.on("reconnecting", () => {
    if (state !== "up") return;
    state = "down";
    warn?.(`Lost the queue at ${formatQueueUrl(url)}; waiting for it to come back.`);
  });
  try {
    await new Promise((resolve, reject) => {
      redis.on("error", reject).once("ready", resolve);
      setTimeout(reject, CONNECT_MS, new Error("it does not answer")).unref();
    });
  } catch (error) {
    redis.disconnect();
    throw queueError(url, error, "Check that Redis is running there, and the password.");
  }
  state = "up";
  return redis.on("ready", () => {
    state = "up";
  });
}

/** Waits for cleanup commands for as long as Redis is connected. What they would remove expires anyway. */
export async function awaitCleanup(redis: Redis, cleanup: Promise<unknown>): Promise<void> {
  const settled = Promise.allSettled([cleanup]);
  for (let tries = 6; tries > 0; tries--) {
    if ((await Promise.race([settled, delay(CLEANUP_MS, false, { ref: false })])) || redis.status !== "ready") return;
  }
}
