// Who may call the service. What a call may read is limited by the options allowHosts and allowDirs.
import { createHash, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import type { MiddlewareHandler } from "hono";
import { HttpError } from "./http-error.js";

export const isLoopback = (address: string): boolean => /^(127\.|::1$|::ffff:127\.)/.test(address);

/** Against DNS rebinding: any web page can point a name of its own at 127.0.0.1, and then read the responses. */
export const localNamesOnly: MiddlewareHandler = (c, next) => {
  const { hostname } = new URL(c.req.url);
  if (/(^|\.)localhost\.?$/.test(hostname) || isIP(hostname.replace(/^\[|\]$/g, ""))) return next();
  throw new HttpError(
    "forbidden",
    `This service answers to localhost and to addresses, and the request is for ${hostname}.`,
    "Behind a proxy, start it with --token, or have the proxy set the Host header.",
  );
};

/** Against CSRF: any site may send a POST with no preflight. It cannot read the response, but the work is done. */
export function knownOriginsOnly(allowed: string[]): MiddlewareHandler {
  return (c, next) => {
    const origin = c.req.header("origin");
    if (origin === undefined || allowed.includes(origin) || allowed.includes("*")) return next();
    const isOwn = URL.canParse(origin) && new URL(origin).host === c.req.header("host");
    if (isOwn || c.req.header("sec-fetch-site") === "same-origin") return next();
    throw new HttpError("forbidden", `Pages of ${origin} may not call this service.`, "Start it with --cors.");
  };
}

const digest = (text: string) => createHash("sha256").update(text).digest();

/** Hono's own bearer middleware rejects some characters in tokens, and answers a header of another scheme with 400. */
export function bearerOnly(token: string): MiddlewareHandler {
  const expected = digest(token);
  return (c, next) => {
    const [, given = ""] = /^bearer +(.*)$/i.exec(c.req.header("authorization") ?? "") ?? [];
    if (timingSafeEqual(digest(given), expected)) return next();
    throw new HttpError("unauthorized", "This service needs its token.", 'Send "Authorization: Bearer TOKEN".', {
      "www-authenticate": "Bearer",
    });
  };
}
