import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadTest } from "../../bench/load.mjs";
import { loadJobs } from "../../bench/load-jobs.mjs";
import { createQueue } from "../../src/server/queue.js";
import { makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { eventually } from "../support/outcomes.js";
import { ROOT } from "../support/run.js";
import { sendFile, serve } from "../support/servers.js";
import { readAnswer, startService } from "./support.js";

const folder = makeSharedFolder({ "chips/a.tif": squares(), "chips/b.tif": squares(96, { x: 500 }) });
const item = writeModel(join(folder, "model"));
const ROUTE = "/v1/models/bright/predict";

/** The service, and a request for imagery on a host that answers only once it is released. */
async function withSlowHost(...flags) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const host = await serve(async (request, response) => {
    await released;
    if (request.url === "/scene.tif") sendFile(request, response, squares());
    else response.writeHead(404).end();
  });
  const service = await startService([item, "--allow-host", host.host, ...flags]);
  onTestFinished(service.stop);
  const reached = () => eventually(() => expect(host.requests).not.toHaveLength(0));
  return { service, host, release, reached, slow: { imagery: `${host.origin}/scene.tif` } };
}

it("answers 413 to too many bytes, declared or not, and to too many pixels", async () => {
  const service = await startService([item, "--max-body", "40kB", "--max-pixels", 5000]);
  onTestFinished(service.stop);
  const tooMuch = (what) => ({ status: 413, code: "limit", error: expect.stringContaining(what) });
  expect(await readAnswer(service.predict(squares(128)))).toMatchObject(tooMuch("40 kB"));
  const chunked = { body: new Blob([squares(128)]).stream(), duplex: "half" };
  expect(await readAnswer(service.predict({}, "", chunked))).toMatchObject(tooMuch("40 kB"));
  expect(await readAnswer(service.predict(squares(96)))).toMatchObject(tooMuch("pixels"));

  const asking = (length) =>
    service.raw(ROUTE, { method: "POST", headers: { expect: "100-continue", "content-length": length } });
  const vast = asking(1e12).on("error", () => {});
  expect((await once(vast, "response"))[0].statusCode).toBe(413);
  const small = asking(squares().length).on("continue", () => small.end(squares()));
  expect((await once(small, "response"))[0].resume().statusCode).toBe(200);
});

it("answers 504 to work or an upload that takes too long, and drops the work", async () => {
  const { service, host, slow } = await withSlowHost("--timeout", 1);
  const stalled = service.raw(ROUTE, { method: "POST", headers: { "content-length": 100 } }).on("error", () => {});
  stalled.write("II");
  const [[upload], work] = await Promise.all([once(stalled, "response"), readAnswer(service.predict(slow))]);
  expect([upload.statusCode, work.status, work.code]).toEqual([504, 504, "timeout"]);
  await eventually(() => expect(host.requests.filter(({ socket }) => !socket.destroyed)).toEqual([]));
});

it("answers 503 when the queue is full, and gives the place of a client that leaves to the next", async () => {
  const { service, host, slow, reached } = await withSlowHost("--concurrency", 1, "--max-queue", 1);
  const leaving = new AbortController();
  service.predict(slow, "", { signal: leaving.signal }).catch(() => {});
  await reached();
  const next = readAnswer(service.predict(squares()));
  await eventually(async () => expect(await service.metric("mlm_infer_predictions_waiting")).toBe(1));

  const refused = await service.predict(squares());
  expect([refused.status, refused.headers.get("retry-after"), (await refused.json()).code]).toEqual([503, "1", "busy"]);
  expect((await service.get("/health")).status).toBe(200);
  leaving.abort();
  expect((await next).features).toHaveLength(4);
  await eventually(() => expect(host.requests[0].socket.destroyed).toBe(true));
  expect(await service.metric('mlm_infer_requests_total{route="/v1/models/:id/predict",status="499"}')).toBe(1);
});

it("does not count a client that closes on the last byte of its answer as one that left", async () => {
  const service = await startService([item]);
  onTestFinished(service.stop);
  for (let i = 0; i < 20; i++) {
    const request = service.raw(ROUTE, { method: "POST" }).end(squares());
    const [response] = await once(request, "response");
    const { socket } = response;
    await once(response.resume(), "end");
    socket.destroy();
  }
  const answered = 'mlm_infer_requests_total{route="/v1/models/:id/predict",status="200"}';
  await eventually(async () => expect(await service.metric(answered)).toBe(20));
});

it("finishes its requests on SIGTERM, takes no more, and exits with 0", async () => {
  const { service, slow, release, reached } = await withSlowHost();
  const underWay = readAnswer(service.predict(slow));
  await reached();
  service.child.kill("SIGTERM");
  await eventually(() => expect(service.printed.stderr).toContain("Stopping"));
  await expect(once(service.raw("/health").end(), "response")).rejects.toThrow("ECONNREFUSED");
  release();
  expect((await underWay).features).toHaveLength(4);
  expect((await service.done).status).toBe(0);
});

describe("the queue", () => {
  it("bounds the bytes of all waiting bodies together", () => {
    const queue = createQueue({ concurrency: 1, maxQueue: 9, maxBody: 1e8 });
    const places = Array.from({ length: 5 }, queue.enter);
    for (const place of places.slice(1)) place.reserve(1e8);
    expect(() => places[0].reserve(1)).toThrow("Too many large requests");
    places[1].release();
    expect(() => places[0].reserve(1e8)).not.toThrow();
  });

  it("passes over a request that left while it waited", async () => {
    const queue = createQueue({ concurrency: 1, maxQueue: 9, maxBody: 1 });
    const [first, second, third] = Array.from({ length: 3 }, queue.enter);
    const [staying, leaving] = [new AbortController(), new AbortController()];
    await first.waitTurn(staying.signal);
    const [left, last] = [second.waitTurn(leaving.signal), third.waitTurn(staying.signal)];
    leaving.abort(new Error("left"));
    await expect(left).rejects.toThrow("left");
    second.release();
    expect([queue.running(), queue.waiting()]).toEqual([1, 1]);
    first.release();
    await last;
    expect([queue.running(), queue.waiting()]).toEqual([1, 0]);
  });
});

it("gives the command's answers under load, among malformed and abandoned requests", async () => {
  const found = await loadTest({ item, chips: join(folder, "chips"), clients: 32, requests: 240 });
  expect(found).toMatchObject({ wrong: [], leftOpen: 0, features: 4 + 9 });
  expect(found.slowestHealth).toBeLessThan(Infinity);
});

it("loses no job and gives none a wrong answer under load, among cancels and a kill", async () => {
  const found = await loadJobs({ item, chips: join(folder, "chips"), clients: 8, jobs: 40 });
  expect(found).toMatchObject({ wrong: [], left: 0 });
  expect(Math.min(...Object.values(found.counts))).toBeGreaterThan(0);
});

it("holds on to no request once it is answered", async () => {
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, "test/support/count-requests.cjs"))}` };
  const service = await startService([item, "--jobs-dir", join(folder, "jobs")], { env });
  onTestFinished(service.stop);
  // Its one chunk fills the buffer of the file that it goes to, so that the body ends while it waits for room.
  const chip = squares(128);
  const form = new FormData();
  form.append("imagery", new Blob([chip]), "a.tif");
  const ROUNDS = 10;
  for (let round = 0; round < ROUNDS; round++) {
    for (const body of [chip, form]) {
      expect((await readAnswer(service.predict(body))).features).toHaveLength(16);
      await service.awaitJob(await service.submit(body), "done");
    }
  }
  // Timers hold the last few for a moment, and an open connection has its latest.
  await sleep(1000);
  service.child.kill("SIGUSR2");
  const [count] = await once(service.child.stdout, "data");
  expect(Number(count)).toBeLessThan(ROUNDS);
});
