import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { createIo } from "../../src/assets/create-io.js";
import { nodeFiles } from "../../src/node/files.js";
import { seeded } from "../support/fuzz.js";

const HASTY = { attempts: 3, firstWaitMs: 1, maxWaitMs: 5000, stallMs: 20_000 };

export function ioWith(access = {}, { signal, patience, ...host } = {}) {
  return createIo({ fetch, files: nodeFiles, ...host }, access, signal, { ...HASTY, ...patience });
}

export function noise(length, seed = 1) {
  const random = seeded(seed);
  return new Uint8Array(length).map(() => random() * 256);
}

export const digest = (bytes, algorithm = "sha256") => createHash(algorithm).update(bytes).digest("hex");

/** A folder with these files in it, for one test. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "mlm-infer-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A loopback server for one test. `handle` also gets the request's number, from 1. */
export async function serve(handle) {
  const requests = [];
  const server = createServer((request, response) => handle(request, response, requests.push(request)));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const host = `127.0.0.1:${server.address().port}`;
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(close);
  return { host, origin: `http://${host}`, url: `http://${host}/file.bin`, requests, close };
}

/** Answers as a static server does. It can ignore ranges, cap them, or hang up after `cutAfter` bytes. */
export function sendFile(request, response, bytes, { etag = '"1"', ranges = true, cap = Infinity, cutAfter } = {}) {
  const [, first, last] = (ranges && /bytes=(\d+)-(\d*)/.exec(request.headers.range)) || [];
  const start = Number(first ?? 0);
  if (first && start >= bytes.length) return response.writeHead(416).end();
  const body = bytes.subarray(start, Math.min(last ? Number(last) + 1 : Infinity, start + cap));
  response.writeHead(first ? 206 : 200, {
    "content-length": body.length,
    ...(etag && { etag }),
    ...(first && { "content-range": `bytes ${start}-${start + body.length - 1}/${bytes.length}` }),
  });
  if (!(cutAfter < body.length)) return response.end(body);
  response.flushHeaders();
  response.socket.write(body.subarray(0, cutAfter));
  // A failed stream drops what its reader has not yet taken.
  setTimeout(() => response.socket?.end(), 50);
}

export const serveFile = (bytes, options) => serve((request, response) => sendFile(request, response, bytes, options));

/** The error that a promise is rejected with. */
export function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}
