// One request, however heavy, harms neither the service nor another request.
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { createQueue } from "../../src/server/queue.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { geotiff, squares } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { eventually } from "../support/outcomes.js";
import { makeStallEnv } from "../support/stall.js";
import { readAnswer, startService } from "./support.js";

const item = writeModel(join(makeSharedFolder(), "model"), { size: "free" });
const ROUTE = "/v1/models/bright/predict";
const NDJSON = { accept: "application/x-ndjson" };

/** A feature in every fourth pixel. The line down its side keeps them all waiting, when they are to be simplified. */
const specks = (size) => geotiff({ size, tile: 256, value: (x, y) => (x === 0 || (x % 2 === 0 && y % 2) ? 255 : 10) });

async function start(args, settings) {
  const service = await startService(args, settings);
  onTestFinished(service.stop);
  return service;
}

const countFeatures = async (answer) => (await readAnswer(answer)).features.length;
const post = async (service, body, headers) =>
  (await once(service.raw(ROUTE, { method: "POST", headers }).end(body), "response"))[0];

describe("a request that computes for ever", () => {
  async function stall(flags, init) {
    const service = await start([item, ...flags], { env: makeStallEnv("Point") });
    const answer = readAnswer(service.predict(squares(), "?geometry=point", init));
    return { service, answer };
  }
  const stopped = (service) =>
    eventually(async () => expect(await service.metric("mlm_infer_predictions_running")).toBe(0));

  it("holds up neither /health nor others, and is stopped when its client leaves", async () => {
    const leaving = new AbortController();
    const { service, answer } = await stall([], { signal: leaving.signal });
    await eventually(() => expect(service.printed.stderr).toContain("stalled"));
    expect((await service.get("/health")).status).toBe(200);
    expect(await countFeatures(service.predict(squares()))).toBe(4);
    leaving.abort();
    await expect(answer).rejects.toThrow("aborted");
    await stopped(service);
    expect(await countFeatures(service.predict(squares()))).toBe(4);
  });

  it("gets its 504, and is stopped", async () => {
    const { service, answer } = await stall(["--timeout", 3]);
    expect(await answer).toMatchObject({ status: 504, code: "timeout" });
    await stopped(service);
  });
});

describe("memory", () => {
  it.each([
    ["--max-memory", ["--max-memory", "64MB"], {}],
    ["a small heap", [], { NODE_OPTIONS: "--max-old-space-size=64" }],
  ])("is bounded by %s, with a 413", async (_, flags, env) => {
    const service = await start([item, ...flags], { env });
    const refused = await readAnswer(service.predict(specks(2048), "?simplify=1", { headers: NDJSON }));
    expect(refused).toMatchObject({ status: 413, code: "limit", error: expect.stringContaining("memory") });
    expect(await countFeatures(service.predict(squares()))).toBe(4);
  });

  it("does not count an upload, which has a limit of its own", async () => {
    const service = await start([item, "--max-memory", "64MB"]);
    expect(await countFeatures(service.predict(Buffer.concat([squares(), Buffer.alloc(100e6)])))).toBe(4);
  });

  it("is shared by all requests, of which the largest gives way", () => {
    const queue = createQueue({ concurrency: 3, maxQueue: 0, maxBody: 1, maxMemory: 100, sharedMemory: 150 });
    const evicted = [];
    const [a, b, c] = ["a", "b", "c"].map((name) => queue.enter(({ code }) => evicted.push([name, code])));
    a.reportMemory(90);
    b.reportMemory(60);
    expect(evicted).toEqual([]);
    c.reportMemory(10);
    a.release();
    c.reportMemory(90);
    expect(evicted).toEqual([["a", "busy"]]);
  });
});

describe("a request's tile", () => {
  it.each([
    ["?overlap=3000", [], "2048 px a side"],
    ["?overlap=1500", ["--max-pixels", 1e6], "1000000 pixels"],
    ["?tile_size=2048", ["--max-pixels", 1e6], "1000000 pixels"],
  ])("is held to the limits with %s %o", async (query, flags, words) => {
    const service = await start([item, ...flags]);
    const refused = await readAnswer(service.predict(squares(), query));
    expect(refused).toMatchObject({ status: 413, error: expect.stringContaining(words) });
    expect(await countFeatures(service.predict(squares(), "?overlap=600"))).toBe(4);
  });
});

it("lets a client download the rest of its answer after SIGTERM", async () => {
  const service = await start([item]);
  const answer = await post(service, specks(600));
  service.child.kill("SIGTERM");
  await eventually(() => expect(service.printed.stderr).toContain("Stopping"));
  expect(JSON.parse(await buffer(answer)).features).toHaveLength(299 * 300 + 1);
  expect((await service.done).status).toBe(0);
});

describe("a warning from the last tile", () => {
  /** Class 1 where the first band is bright, and NaN where it is black. */
  const model = onnx({
    inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
    outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
    nodes: [
      ["Div", ["image", "image"], "ones"],
      ["Mul", ["image", "ones"], "same"],
      ["Conv", ["same", "gains", "biases"], "logits"],
    ],
    weights: [
      { name: "gains", shape: [2, 3, 1, 1], data: [0, 0, 0, 20, 0, 0] },
      { name: "biases", data: [0, -10] },
    ],
  });
  const value = (x, y, band) => (y > 1010 && band === 0 ? 0 : x % 32 < 8 && y % 32 < 8 ? 255 : 10);
  const scene = geotiff({ width: 64, height: 1024, value });

  it("comes in the header of a whole answer, and in the trailer of a stream", async () => {
    const service = await start([writeModel(makeFolder(), { model })]);
    const [whole, stream] = await Promise.all([{}, NDJSON].map((headers) => post(service, scene, headers)));
    await Promise.all([whole, stream].map(buffer));
    for (const fields of [whole.headers, stream.trailers]) {
      expect(JSON.parse(fields["mlm-infer-warnings"])).toEqual([expect.stringContaining("NaN")]);
    }
  });
});

it("frees the place of a request whose client leaves while an earlier answer on its connection is unfinished", async () => {
  const service = await start([item], { env: makeStallEnv("Point") });
  const body = squares();
  const head = (query) => `POST ${ROUTE}${query} HTTP/1.1\r\nhost: localhost\r\ncontent-length: ${body.length}\r\n\r\n`;
  const socket = connect(new URL(service.url).port, "127.0.0.1");
  for (const part of [head("?geometry=point"), body, head(""), body.subarray(0, 100)]) socket.write(part);
  const count = async (state) => service.metric(`mlm_infer_predictions_${state}`);
  await eventually(async () => expect([await count("running"), await count("waiting")]).toEqual([1, 1]));
  socket.destroy();
  await eventually(async () => expect([await count("running"), await count("waiting")]).toEqual([0, 0]));
});
