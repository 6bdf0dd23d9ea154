// The browser page's files.
import { existsSync, readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname, join, sep } from "node:path";
import type { Context } from "hono";
import { getMimeType } from "hono/utils/mime";
import { hashSha256 } from "../node/store-cache.js";
import { isUnchanged, sendFile } from "./send-file.js";

const MORE_TYPES: Record<string, string> = { ".geojson": "application/geo+json", ".md": "text/plain; charset=utf-8" };

/** WebAssembly threads need cross-origin isolation. The workers' scripts need these headers too. */
const HEADERS = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
  "cache-control": "no-cache",
};

const INDEX = "/index.html";
/** Tells the page that it has a service behind it, which on a static host it has not. */
const SERVICE_TAG = '<meta name="mlm-infer-service" content="v1/models">';

/** The folder is listed once, and a request is only ever a key of that list: no path is made from it. */
export function openPage(folder: string): (c: Context) => Promise<Response | undefined> {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, "/")}`, join(folder, name)]));

  return async (c) => {
    const name = c.req.path === "/" ? INDEX : c.req.path;
    const path = files.get(name);
    if (!path || !statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
    const type = MORE_TYPES[extname(path)] ?? getMimeType(path) ?? "application/octet-stream";
    const headers = { ...HEADERS, "content-type": type };
    if (name !== INDEX) return sendFile(c, path, headers);
    const html = (await readFile(path, "utf8")).replace("</head>", `${SERVICE_TAG}</head>`);
    const etag = `"${hashSha256(html)}"`;
    return isUnchanged(c, etag) ? c.body(null, 304, { ...HEADERS, etag }) : c.body(html, 200, { ...headers, etag });
  };
}
