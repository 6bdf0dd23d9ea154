// A file as a response, whole or by a range of bytes.
import { type FileHandle, open } from "node:fs/promises";
import { Readable } from "node:stream";
import type { Context } from "hono";
import { HttpError } from "./http-error.js";

/** The first and last byte that a Range header asks for. Several ranges, or malformed ones, get the whole file. */
function findRange(header: string | undefined, size: number): [start: number, end: number] | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? "") ?? [];
  if ((!first && !last) || (first && last && Number(last) < Number(first))) return undefined;
  const start = first ? Number(first) : Math.max(0, size - Number(last));
  if (start < size) return [start, first && last ? Math.min(Number(last), size - 1) : size - 1];
  throw new HttpError(
    "range_not_satisfiable",
    `The range starts past the end of the file, of ${size} bytes.`,
    undefined,
    {
      "content-range": `bytes */${size}`,
    },
  );
}

/** A proxy that compresses makes a tag a weak one, which counts too. */
export const isUnchanged = (c: Context, etag: string): boolean =>
  c.req.header("if-none-match")?.includes(etag) === true;

/** Returns the response, and whether that now holds the file. */
async function respond(c: Context, file: FileHandle, headers: Record<string, string>): Promise<[Response, boolean]> {
  const { size, mtimeMs } = await file.stat();
  const etag = `"${size}-${Math.round(mtimeMs)}"`;
  const cached = { "cache-control": "private, no-cache", ...headers, etag, "accept-ranges": "bytes" };
  if (isUnchanged(c, etag)) return [c.body(null, 304, cached), false];
  const range = (c.req.header("if-range") ?? etag) === etag ? findRange(c.req.header("range"), size) : undefined;
  const [start, end] = range ?? [0, size - 1];
  const described = {
    ...cached,
    "content-length": String(end - start + 1),
    ...(range && { "content-range": `bytes ${start}-${end}/${size}` }),
  };
  const status = range ? 206 : 200;
  if (c.req.method === "HEAD" || size === 0) return [c.body(null, status, described), false];
  return [c.body(Readable.toWeb(file.createReadStream({ start, end })) as ReadableStream, status, described), true];
}

/** The file is opened before anything is sent, so that its removal meanwhile cuts no response short. */
export async function sendFile(c: Context, path: string, headers: Record<string, string>): Promise<Response> {
  const file = await open(path).catch(() => {
    throw new HttpError("not_found", "That file is no longer there.");
  });
  let isHeld = false;
  try {
    const [response, holdsFile] = await respond(c, file, headers);
    isHeld = holdsFile;
    return response;
  } finally {
    if (!isHeld) await file.close();
  }
}
