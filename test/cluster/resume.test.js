import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createRandom } from "../support/fuzz.js";
import { thresholdModel, writeModel } from "../support/onnx.js";
import { CLI, runCli } from "../support/run.js";
import { KINDS } from "./kinds.js";
import { expectSuccess, makeJob, SCENE, waitUntil } from "./support.js";

describe.each(Object.keys(KINDS))("%s", (kind) => {
  it("come out the same from a run that is killed at random moments and resumed", async () => {
    const job = await makeJob(kind, { gated: true });
    const random = createRandom(kind.length);
    for (let kills = 0; kills < 3; kills++) {
      // The gate keeps the run from finishing, and the kill falls wherever it then is.
      const before = job.kept().length;
      job.gate.allow(0);
      const run = job.start(["--resume"]);
      await run.waitForStderr(`blocks: ${before} of`);
      await waitUntil(() => {
        if (job.kept().length > before) return true;
        job.gate.held.shift()?.();
      });
      if (random() < 0.5) job.gate.held.shift()?.();
      await new Promise((resolve) => setTimeout(resolve, 15 * random()));
      expect((await run.kill()).signal).toBe("SIGKILL");
    }
    job.gate.allow();
    expect((await expectSuccess(job.run("--resume"))).stderr).not.toContain("warning");
    await job.expectPlainResult();
  });

  it("come out the same from three shards that start together", async () => {
    const job = await makeJob(kind, { gated: true });
    const shards = await Promise.all([1, 2, 3].map((i) => expectSuccess(job.run("--shard", `${i}/3`, "--json"))));
    const counts = shards.map(({ stdout }) => JSON.parse(stdout).blocks);
    expect(Math.min(...counts)).toBeGreaterThan(1);
    expect(job.kept()).toHaveLength(counts[0] + counts[1] + counts[2]);
    expect(fs.existsSync(job.partial.replace(".partial", ""))).toBe(false);
    job.gate.refusal = 403;
    await expectSuccess(job.run("--resume"));
    await job.expectPlainResult();
  });
});

describe("resuming", () => {
  it("does the blocks of a lost shard, and those that are damaged, cut short or misplaced", async () => {
    const job = await makeJob("polygons");
    await expectSuccess(job.run("--shard", "1/2"));
    const [flipped, short, empty, misplaced, sound] = job.kept();
    fs.writeFileSync(flipped, fs.readFileSync(flipped).fill(7, 100, 101));
    fs.truncateSync(short, 60);
    fs.truncateSync(empty);
    fs.copyFileSync(sound, misplaced);
    fs.writeFileSync(`${sound}.0123456789ab.tmp`, "half");
    const { stderr } = await expectSuccess(job.run("--resume", "--threads", 2, "--quiet"));
    expect(stderr.match(/is damaged/g)).toHaveLength(4);
    await job.expectPlainResult();
  });

  it.skipIf(process.platform === "win32")("goes on after the disk was full", async () => {
    const job = await makeJob("rasters");
    await expectSuccess(job.run("--shard", "1/2"));
    const kept = job.kept();
    const limited = ['ulimit -f 8 && exec "$@"', "sh", process.execPath, CLI, ...job.args()];
    const { status, stderr } = spawnSync("sh", ["-c", ...limited, "--shard", "2/2"], {
      cwd: job.cwd,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([1, expect.stringContaining("Could not write to out.tif.partial")]);
    expect(fs.readdirSync(join(job.partial, "blocks-0"))).toHaveLength(kept.length);
    await expectSuccess(job.run("--resume"));
    await job.expectPlainResult();
  });

  it("keeps its blocks on Ctrl-C, keeps no secret, and takes a URL with a new signature for the same imagery", async () => {
    const job = await makeJob("boxes", { gated: true });
    job.imagery = `${job.gate.url}?X-Amz-Date=1&X-Amz-Signature=secret1`;
    await expectSuccess(job.run("--shard", "1/2", "--header", "Authorization: secret2"));
    expect(fs.readFileSync(join(job.partial, "manifest.json"), "utf8")).not.toContain("secret");
    const kept = job.kept();

    job.imagery = `${job.gate.url}?X-Amz-Date=2&X-Amz-Signature=secret3`;
    job.gate.allow(0);
    const run = job.start(["--resume"]);
    await waitUntil(() => job.gate.held.length > 0);
    expect((await run.kill("SIGINT")).status).toBe(130);
    expect(job.kept()).toEqual(expect.arrayContaining(kept));

    job.gate.allow();
    job.gate.etag = '"2"';
    expect((await job.run("--resume")).stderr).toMatch(/scene.tif was .*tag "1", and is now .*tag "2"/);
    job.gate.etag = '"1"';
    await expectSuccess(job.run("--resume"));
    await job.expectPlainResult();
  });

  it("refuses, saying what changed", async () => {
    const job = await makeJob("polygons");
    const at = (name) => join(job.cwd, name);
    const ring = (east) =>
      [14, 36, east, 36, east, 37, 14, 37, 14, 36].flatMap((x, i, all) => (i % 2 ? [] : [[x, all[i + 1]]]));
    const writeArea = (east) =>
      fs.writeFileSync(at("aoi.json"), JSON.stringify({ type: "Polygon", coordinates: [ring(east)] }));
    async function refusal(...flags) {
      const { status, stderr } = await job.run("--resume", "--aoi", "aoi.json", ...flags);
      expect(status, stderr).toBe(2);
      return stderr.slice(stderr.indexOf("error: "));
    }
    writeArea(16);
    fs.utimesSync(at("scene.tif"), 1000, 1000);
    await expectSuccess(job.run("--shard", "1/2", "--aoi", "aoi.json"));
    const kept = job.kept();

    writeModel(job.cwd, { input: { value_scaling: [{ type: "scale", value: 200 }] } });
    expect(await refusal()).toContain("the plan differs in its scaling:");

    writeModel(job.cwd, { model: thresholdModel({ metadata: { retrained: "yes" } }) });
    writeArea(17);
    fs.utimesSync(at("scene.tif"), 2000, 2000);
    const changes = await refusal("--threshold", 0.7);
    expect(changes).toContain("the model's ONNX file was sha256 ");
    expect(changes).toContain("the option --threshold was not set, and is now 0.7");
    expect(changes).toContain("the option --aoi was content ");
    expect(changes).toContain(
      `scene.tif was ${SCENE.length} bytes, time 1000000, and is now ${SCENE.length} bytes, time 2000000`,
    );

    const { stderr } = await runCli(["item.json", "scene.tif", "-o", "out.geojson", "--resume"], { cwd: job.cwd });
    expect(stderr).toContain("the outputs needed features and a raster, and now need features");
    expect(job.kept()).toEqual(kept);
  });

  it("leaves alone a folder that is not its own, and what others put in its own", async () => {
    const job = await makeJob("boxes");
    const notes = join(job.partial, "notes.txt");
    fs.mkdirSync(job.partial);
    fs.writeFileSync(notes, "mine");
    expect(await job.run("--resume")).toMatchObject({ status: 2, stderr: expect.stringContaining("holds notes.txt") });
    expect(fs.readdirSync(job.partial)).toEqual(["notes.txt"]);

    fs.rmSync(notes);
    await expectSuccess(job.run("--shard", "1/2"));
    fs.writeFileSync(notes, "mine");
    await expectSuccess(job.run("--resume"));
    expect(fs.readdirSync(job.partial)).toEqual(["notes.txt"]);
  });

  it("keeps its blocks when a damaged manifest is moved away", async () => {
    const job = await makeJob("boxes", { gated: true });
    await expectSuccess(job.run("--shard", "1/1"));
    fs.truncateSync(join(job.partial, "manifest.json"), 200);
    expect(await job.run("--resume")).toMatchObject({ status: 2, stderr: expect.stringContaining("is damaged") });
    fs.rmSync(join(job.partial, "manifest.json"));
    job.gate.refusal = 403;
    await expectSuccess(job.run("--resume"));
    await job.expectPlainResult();
  });

  it("does not load the queue's libraries", async () => {
    const job = await makeJob("boxes");
    const { stderr } = await expectSuccess(job.start(["--resume"], { NODE_DEBUG: "module" }).done);
    expect(stderr).toContain("onnxruntime");
    expect(stderr).not.toMatch(/bullmq|ioredis/);
  });

  it.each([
    [["--resume"], "--resume keeps blocks beside an output file"],
    [["--shard", "0/3", "-o", "x.geojson"], "Add 1 to an index"],
    [["--shard", "4/3", "-o", "x.geojson"], "expected I/N"],
    [["--queue", "http://:hunter2@127.0.0.1"], "not of the form redis://"],
  ])("refuses %j before any work", async (flags, words) => {
    const { status, stderr } = await runCli(["none.json", "none.tif", ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
    expect(stderr).not.toContain("hunter2");
  });
});
