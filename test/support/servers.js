import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** A loopback server for one test, or for more with `afterAll`. `handle` also gets the request's number, from 1. */
export async function serve(handle, atEnd = onTestFinished) {
  const requests = [];
  const server = createServer((request, response) => handle(request, response, requests.push(request)));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const host = `127.0.0.1:${server.address().port}`;
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  atEnd(close);
  return { host, origin: `http://${host}`, url: `http://${host}/file.bin`, requests, close };
}

/**
 * Answers as a static server does. It can ignore ranges, cap them, or hang up after `cutAfter` bytes.
 * Gives the length that it promised.
 */
export function sendFile(request, response, bytes, { etag = '"1"', ranges = true, cap = Infinity, cutAfter } = {}) {
  const [, first, last] = (ranges && /bytes=(\d+)-(\d*)/.exec(request.headers.range)) || [];
  const start = Number(first ?? 0);
  if (first && start >= bytes.length) {
    response.writeHead(416).end();
    return 0;
  }
  const body = bytes.subarray(start, Math.min(last ? Number(last) + 1 : Infinity, start + cap));
  response.writeHead(first ? 206 : 200, {
    "content-length": body.length,
    ...(etag && { etag }),
    ...(first && { "content-range": `bytes ${start}-${start + body.length - 1}/${bytes.length}` }),
  });
  if (cutAfter < body.length) {
    response.flushHeaders();
    response.socket.write(body.subarray(0, cutAfter));
    // A failed stream drops what its reader has not yet taken.
    setTimeout(() => response.socket?.end(), 50);
  } else response.end(body);
  return body.length;
}

export const serveFile = (bytes, options) => serve((request, response) => sendFile(request, response, bytes, options));

/** A static host. `find` takes a path, then the path with its query. It gives bytes, a status, or nothing for 404. */
export async function servePaths(find, { ranges, atEnd } = {}) {
  const seen = { paths: [], bytes: 0 };
  const { origin } = await serve(async (request, response) => {
    seen.paths.push(request.url);
    const found = (await find(request.url.split("?")[0], request.url)) ?? 404;
    if (typeof found === "number") return response.writeHead(found).end();
    seen.bytes += sendFile(request, response, found, { ranges });
  }, atEnd);
  return { url: origin, seen };
}
