// Redirects and retries are done by hand, because every hop is checked against the allow-list and has its own headers.
import { InferError } from "../errors.js";
import { checkHost, isHostAllowed } from "./allow-lists.js";
import { fetchOnce, isTransient, type TimedResponse, toResponse } from "./fetch-once.js";
import { isRemote, isS3, percentDecode, redact } from "./href.js";
import type { Host, IoAccess, S3Settings } from "./io.js";
import { isRetryable } from "./status.js";
import { acquireSlot, sleep } from "./waiting.js";

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface RetryPolicy {
  attempts: number;
  /** The wait before the second attempt, which then doubles (exponential backoff). */
  firstWaitMs: number;
  /** A longer Retry-After ends the retries. */
  maxWaitMs: number;
  stallMs: number;
}

const DEFAULT_RETRY: RetryPolicy = { attempts: 5, firstWaitMs: 250, maxWaitMs: 120_000, stallMs: 30_000 };

/** Where a request goes first, with the headers that are for that origin alone. */
interface RequestTarget {
  url: URL;
  secrets: Record<string, string>;
}

export function createRequest(host: Host, access: IoAccess, signal?: AbortSignal, retry = DEFAULT_RETRY) {
  // Public tile servers require a User-Agent. A browser sends its own, and any other needs a preflight.
  const identity: Record<string, string> = host.files ? { "user-agent": "mlm-infer" } : {};
  const bucketRegions = new Map<string, string>();
  let s3: Promise<S3Settings> | undefined;
  let redirect: RequestRedirect = "manual";

  async function resolveTarget(href: string): Promise<RequestTarget> {
    if (!isS3(href)) return toWebTarget(href, access);
    const { s3Url, signS3 } = await import("./s3.js");
    s3 ??= host.s3?.() ?? Promise.resolve({ region: "us-east-1" });
    const defaults = await s3;
    const settings = { ...defaults, region: bucketRegions.get(parseUrl(href).host) ?? defaults.region };
    const url = s3Url(href, settings);
    // Anyone can name a bucket after an allowed host, so a bucket is allowed only as s3://name.
    if (!access.allowHosts?.includes(`s3://${parseUrl(href).host}`)) checkHost(url, access);
    return { url, secrets: await signS3(url, settings) };
  }

  async function follow(href: string, plain: Record<string, string>): Promise<TimedResponse> {
    let { url, secrets } = await resolveTarget(href);
    if (access.trustedOrigins?.includes(url.origin)) secrets = { ...lowerCaseKeys(access.headers), ...secrets };
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const init = { headers: { ...identity, ...secrets, ...plain }, redirect };
      // A browser's `fetch` refuses to be called as a method of another object.
      const send = (signal: AbortSignal) => host.fetch.call(globalThis, url.href, { ...init, signal });
      const reply = await fetchOnce(send, { name: href, stallMs: retry.stallMs, signal });
      const { status, type, headers, redirected } = reply.response;
      const location = REDIRECTS.includes(status) ? headers.get("location") : null;
      if (type === "opaqueredirect") {
        // A browser hides where a redirect leads, so it must follow them itself.
        redirect = "follow";
      } else if (location) {
        reply.discard();
        const next = redirectTarget(location, url, href);
        checkHost(next, access);
        if (next.origin !== url.origin) secrets = {};
        url = next;
      } else {
        if (redirected && !isHostAllowed(new URL(reply.response.url), access)) {
          reply.discard();
          checkHost(new URL(reply.response.url), access);
        }
        return reply;
      }
    }
    throw new InferError("network", `${redact(href)} redirects more than ${MAX_REDIRECTS} times.`, {
      hint: "It may lead to a login page. Link to the file itself.",
    });
  }

  /** A bucket in another region names it, and the request must be addressed and signed again. */
  async function followToRegion(href: string, headers: Record<string, string>): Promise<TimedResponse> {
    const reply = await follow(href, headers);
    const { status, headers: received } = reply.response;
    const region = isS3(href) && (status === 301 || status === 400) && received.get("x-amz-bucket-region");
    if (!region || !/^[a-z\d-]+$/.test(region)) return reply;
    reply.discard();
    bucketRegions.set(parseUrl(href).host, region);
    return follow(href, headers);
  }

  async function retryRequest(href: string, headers: Record<string, string>): Promise<TimedResponse> {
    for (let attempt = 1; ; attempt++) {
      const last = attempt === retry.attempts;
      // The jitter keeps workers that failed together from retrying together.
      let wait = retry.firstWaitMs * 2 ** (attempt - 1) * (0.75 + Math.random() / 2);
      try {
        const reply = await followToRegion(href, headers);
        if (last || !isRetryable(reply.response.status)) return reply;
        wait = Math.max(wait, retryAfterMs(reply.response.headers));
        if (wait > retry.maxWaitMs) return reply;
        reply.discard();
      } catch (error) {
        if (last || !isTransient(error)) throw error;
      }
      await sleep(wait, signal);
    }
  }

  return async (href: string, headers?: Record<string, string>): Promise<Response> => {
    if (!isRemote(href)) {
      throw new InferError("option", `${redact(href)} cannot be read; expected a path, or an http, https or s3 URL.`, {
        hint: "Use the file's https address, or download it first.",
      });
    }
    if (access.offline) {
      throw new InferError("network", `${redact(href)} is remote, and this run is offline.`, {
        hint: "Leave out --offline, or use a local copy.",
      });
    }
    const release = await acquireSlot(parseUrl(href).host, signal);
    try {
      return toResponse(await retryRequest(href, lowerCaseKeys(headers)), signal, release);
    } catch (error) {
      release();
      throw error;
    }
  };
}

function lowerCaseKeys(headers: Record<string, string> = {}): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

function parseUrl(href: string): URL {
  try {
    return new URL(href);
  } catch {
    throw new InferError("option", `${redact(href)} is not a valid URL.`);
  }
}

/** `fetch` refuses a URL with a password in it, so that becomes a header. */
function toWebTarget(href: string, access: IoAccess): RequestTarget {
  const url = parseUrl(href);
  checkHost(url, access);
  if (!url.username && !url.password) return { url, secrets: {} };
  const login = new TextEncoder().encode(`${percentDecode(url.username)}:${percentDecode(url.password)}`);
  url.username = url.password = "";
  return { url, secrets: { authorization: `Basic ${btoa(String.fromCharCode(...login))}` } };
}

function redirectTarget(location: string, from: URL, href: string): URL {
  const url = URL.canParse(location, from) ? new URL(location, from) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    throw new InferError("forbidden", `${redact(href)} redirects to something that is not an http or https URL.`);
  }
  url.username = url.password = "";
  return url;
}

/** Retry-After holds seconds or a date. */
function retryAfterMs(headers: Headers): number {
  const value = headers.get("retry-after") ?? "";
  return (/^[\d.]+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now()) || 0;
}
