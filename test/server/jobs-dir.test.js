// Jobs that outlive their process, and those whose blocks go to a queue.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { makeJob, SCENE, startRedis, waitUntil } from "../cluster/support.js";
import { makeFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { program } from "../support/needs.js";
import { thresholdModel, writeModel } from "../support/onnx.js";
import { ROOT, runCli } from "../support/run.js";
import { serve } from "../support/servers.js";
import { makeStallEnv } from "../support/stall.js";
import { makeForm, startService } from "./support.js";

async function start(args, settings) {
  const service = await startService(args, settings);
  onTestFinished(service.stop);
  return service;
}

const listAll = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
const listCheckpoints = (folder) => listAll(folder).filter((path) => path.endsWith(".block"));

/** A job on imagery that is held back, with a way to start its service, and to compare a result with the command's. */
async function prepare(...flags) {
  const { cwd, gate } = await makeJob("polygons", { gated: true });
  const jobs = join(cwd, "jobs");
  const args = ["item.json", "--jobs-dir", "jobs", "--allow-host", new URL(gate.url).host, ...flags];
  async function expectResult(service, path, imagery = "scene.tif") {
    const job = await service.awaitJob(path);
    expect(job.status, job.error).toBe("done");
    const { stdout } = await runCli(["item.json", imagery, "--threads", 1], { cwd });
    expect(String(await service.download(job.results.geojson)) === stdout).toBe(true);
    return job;
  }
  async function runHalfway(service, imagery = gate.url) {
    gate.allow(0);
    const path = await service.submit({ imagery });
    await waitUntil(() => (listCheckpoints(jobs).length > 1 ? gate.held.length > 0 : void gate.held.shift()?.()));
    return path;
  }
  return { cwd, gate, jobs, expectResult, runHalfway, launch: () => start(args, { cwd }) };
}

it.each(["SIGKILL", "SIGTERM"])("resumes from its checkpoints after %s, with the same bytes", async (signal) => {
  const { gate, jobs, launch, runHalfway, expectResult } = await prepare("--job-concurrency", 1);
  const first = await launch();
  const done = await first.submit(makeForm(["imagery", SCENE, "scene.tif"]));
  await first.awaitJob(done);
  const begun = await runHalfway(first, `${gate.url}?token=hush`);
  const waiting = await first.submit(makeForm(["imagery", SCENE, "scene.tif"]));
  first.child.kill(signal);
  expect((await first.done).status).toBe(signal === "SIGTERM" ? 0 : null);
  if (process.platform !== "win32")
    expect([jobs, ...listAll(jobs)].filter((path) => statSync(path).mode & 0o77)).toEqual([]);
  expect(readdirSync(jobs).join()).not.toContain(begun.split("/").at(-1));

  const kept = listCheckpoints(jobs).length;
  gate.allow();
  const second = await launch();
  for (const path of [done, begun, waiting]) {
    const job = await expectResult(second, path);
    expect([job.warnings, JSON.stringify(job).includes("hush")]).toEqual([[], false]);
  }
  expect(second.printed.stderr).toContain(`resumes, with ${kept} of its blocks finished`);
  const texts = () => listAll(jobs).map((path) => (statSync(path).isFile() ? readFileSync(path, "latin1") : path));
  await waitUntil(() => !/hush|\.partial|\binput\b/.test(texts().join()));
});

it("starts again, and says so, when its imagery changed while it was interrupted", async () => {
  const { gate, launch, runHalfway, expectResult } = await prepare();
  const first = await launch();
  const path = await runHalfway(first);
  await first.stop();
  gate.etag = '"2"';
  gate.allow();
  expect((await expectResult(await launch(), path)).warnings).toEqual([expect.stringContaining("started again")]);
});

it("fails a job whose model has changed or is no longer served", async () => {
  const cwd = makeFolder();
  const flags = ["--jobs-dir", join(cwd, "jobs")];
  const items = [writeModel(join(cwd, "a")), writeModel(join(cwd, "b"), { id: "other" })];
  const first = await start([...items, ...flags], { env: makeStallEnv("Point") });
  const changed = await first.submit(squares(), "?geometry=point");
  const gone = (await first.post("/v1/models/other/jobs?geometry=point", squares())).headers.get("location");
  await first.stop();
  const second = await start([
    writeModel(join(cwd, "a"), { model: thresholdModel({ metadata: { v: "2" } }) }),
    ...flags,
  ]);
  const failure = (words) => ({ status: "failed", code: "model", error: expect.stringContaining(words) });
  expect(await second.awaitJob(changed)).toMatchObject(failure("changed after the job was accepted"));
  expect(await second.awaitJob(gone)).toMatchObject(failure("other is no longer served"));
});

it("gives up on a job that kills the process each time, and not on the job beside it", async () => {
  const { cwd, gate, launch, expectResult } = await prepare();
  // The service is killed whenever the job comes to ask this host.
  const deadly = await serve(() => {});
  const flags = ["item.json", "--jobs-dir", "jobs", "--allow-host", `${deadly.host},${new URL(gate.url).host}`];
  const first = await start(flags, { cwd });
  gate.allow(0);
  const [killer, other] = [await first.submit({ imagery: deadly.url }), await first.submit({ imagery: gate.url })];
  await Promise.all([killer, other].map((path) => first.awaitJob(path, "running")));
  await first.stop();
  for (let death = 2; death <= 5; death++) {
    const asked = deadly.requests.length;
    const service = await start(flags, { cwd });
    await waitUntil(() => deadly.requests.length > asked);
    await service.stop();
  }
  gate.allow();
  const last = await launch();
  expect(await last.awaitJob(killer)).toMatchObject({ status: "failed", error: expect.stringContaining("5 times") });
  await expectResult(last, other);
});

it("refuses a second service on its folder, and stops if it has lost the folder to one", async () => {
  const { jobs, launch } = await prepare();
  const first = await launch();
  await expect(launch()).rejects.toThrow("Another service keeps its jobs in");
  expect((await first.awaitJob(await first.submit(squares()))).status).toBe("done");
  rmSync(
    join(
      jobs,
      readdirSync(jobs).find((name) => name.startsWith(".")),
    ),
    { recursive: true },
  );
  expect(await first.done).toMatchObject({ status: 2, stderr: expect.stringContaining("taken over") });
});

describe("a folder of format 1", () => {
  const ids = JSON.parse(readFileSync(join(ROOT, "test/fixtures/jobs-v1/ids.json")));
  function copy() {
    const cwd = makeFolder();
    cpSync(join(ROOT, "test/fixtures/jobs-v1"), cwd, { recursive: true });
    const records = listAll(join(cwd, "jobs")).filter((path) => path.endsWith("job.json"));
    return { cwd, records, args: ["item.json", "--jobs-dir", "jobs", "--job-expiry", 1e9] };
  }

  it("has its results served, and its unfinished job finished", async () => {
    const { cwd, args } = copy();
    const service = await start(args, { cwd });
    for (const id of [ids.done, ids.unfinished]) {
      const { results } = await service.awaitJob(`/v1/jobs/${id}`);
      const { features } = JSON.parse(await service.download(results.geojson));
      expect(features.map(({ geometry }) => geometry.type)).toEqual(
        Array(4).fill(id === ids.done ? "Polygon" : "Point"),
      );
    }
  });

  it("has a damaged job fail, and what is no job left alone", async () => {
    const { cwd, args, records } = copy();
    for (const path of [...records, join(cwd, "jobs/notes.txt")]) writeFileSync(path, "{");
    const job = await (await start(args, { cwd })).awaitJob(`/v1/jobs/${ids.done}`);
    expect(job).toMatchObject({ status: "failed", error: expect.stringContaining("damaged") });
    expect(existsSync(join(cwd, "jobs/notes.txt"))).toBe(true);
  });

  it("is refused, and left as it is, once a later release has written to it", async () => {
    const { cwd, args, records } = copy();
    writeFileSync(records[0], JSON.stringify({ kind: "mlm-infer job", format: 2, writtenBy: "9.0.0" }));
    const before = listAll(cwd);
    await expect(startService(args, { cwd })).rejects.toThrow(/is in format 2, .* reads up to 1[\s\S]*9\.0\.0/);
    expect(listAll(cwd)).toEqual(before);
  });
});

describe.skipIf(!program("redis-server"))("with a queue", () => {
  it("has workers compute links and uploads, through a kill, and clears the queue of a cancelled job", async () => {
    const redis = await startRedis();
    const { gate, launch, runHalfway, expectResult } = await prepare("--queue", redis.url);
    const first = await launch();
    const cancelled = await first.submit(makeForm(["imagery", SCENE, "scene.tif"]));
    await waitUntil(() => first.printed.stderr.includes("No workers"));
    expect(await (await first.get(cancelled)).json()).toMatchObject({ status: "running", warnings: [] });
    await first.get(cancelled, { method: "DELETE" });
    await redis.waitUntilEmpty();

    const worker = redis.worker();
    const linked = await runHalfway(first);
    await first.stop();
    gate.allow();
    const second = await launch();
    await expectResult(second, linked);
    await expectResult(second, await second.submit(makeForm(["imagery", SCENE, "scene.tif"])));
    expect(second.printed.stderr).not.toMatch(/could not compute|hunter2/);
    expect((await worker.kill("SIGTERM")).stderr).toMatch(/Stopped after [1-9]/);
  });

  it("computes an upload itself when the workers cannot, and names no worker to a client", async () => {
    const redis = await startRedis();
    const { cwd, gate, launch, expectResult } = await prepare("--queue", redis.url);
    const service = await launch();
    rmSync(join(cwd, "model.onnx"));
    redis.worker();
    const paths = [
      await service.submit({ imagery: gate.url }),
      await service.submit(makeForm(["imagery", SCENE, "scene.tif"])),
    ];
    const [linked] = await Promise.all(paths.map((path) => service.awaitJob(path)));
    expect(linked).toMatchObject({ status: "failed", error: expect.not.stringContaining("worker") });
    writeModel(cwd);
    await expectResult(service, paths[1]);
  });
});
