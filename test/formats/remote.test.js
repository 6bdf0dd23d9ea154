import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { openRaster } from "../../src/imagery/formats/open.js";
import { diskIo, fixture, openFiles, readWindow } from "./support.js";

/** `answer` gives a path's bytes, or a status. */
async function serve(answer) {
  const server = createServer((request, response) => {
    const body = answer(request.url);
    if (typeof body === "number") return response.writeHead(body).end();
    const [, start, end] = /(\d+)-(\d+)/.exec(request.headers.range ?? "") ?? [];
    if (!start) return response.end(body);
    const last = Math.min(end, body.length - 1);
    response.writeHead(206, { "content-range": `bytes ${start}-${last}/${body.length}` });
    response.end(body.subarray(Number(start), last + 1));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const REQUEST = { level: 0, bands: [0] };
const IMAGE = fixture("masked.tif");

it("finds a sidecar beside an address with a query", async () => {
  const files = { "/a.tif?key=1": IMAGE, "/a.tif.msk?key=1": fixture("masked.tif.msk") };
  const remote = await openRaster(`${await serve((path) => files[path] ?? 404)}/a.tif?key=1`, diskIo());
  const local = await openFiles({ "a.tif": IMAGE, "a.tif.msk": fixture("masked.tif.msk") });
  expect(await readWindow(remote, REQUEST)).toEqual(await readWindow(local, REQUEST));
});

it.each([
  ["a refusal", 403],
  ["a page", Buffer.from("<!doctype html><p>Welcome")],
  ["a message", Buffer.from('{"error": "no such file"}')],
  ["the image itself", IMAGE],
])("takes %s for the absence of a sidecar", async (_, other) => {
  const raster = await openRaster(`${await serve((path) => (path === "/a.tif" ? IMAGE : other))}/a.tif`, diskIo());
  expect(raster.info.sidecars).toEqual([]);
  expect((await readWindow(raster, REQUEST)).present).toBe(27 * 21);
});
