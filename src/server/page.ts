// The browser page's files.
import { createReadStream, existsSync, readdirSync, statSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { Readable } from "node:stream";
import type { Context } from "hono";
import { getMimeType } from "hono/utils/mime";

const MORE_TYPES: Record<string, string> = { ".geojson": "application/geo+json", ".md": "text/plain; charset=utf-8" };

/** WebAssembly threads need cross-origin isolation. The workers' scripts need these headers too. */
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

/** The folder is listed once, and a request is only ever a key of that list: no path is made from it. */
export function openPage(folder: string): (c: Context) => Response | undefined {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, "/")}`, join(folder, name)]));

  return (c) => {
    const path = files.get(c.req.path === "/" ? "/index.html" : c.req.path);
    if (!path) return undefined;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    const etag = `W/"${stats.size}-${Math.round(stats.mtimeMs)}"`;
    const headers = { ...ISOLATION, etag, "cache-control": "no-cache" };
    if (c.req.header("if-none-match") === etag) return c.body(null, 304, headers);
    const type = MORE_TYPES[extname(path)] ?? getMimeType(path) ?? "application/octet-stream";
    const described = { ...headers, "content-type": type, "content-length": String(stats.size) };
    if (c.req.method === "HEAD") return c.body(null, 200, described);
    return c.body(Readable.toWeb(createReadStream(path)) as ReadableStream, 200, described);
  };
}
