import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { measureSetting } from "../../src/bench/measure.js";
import { prepareSubject } from "../../src/bench/subject.js";
import { makeSharedFolder } from "../support/folders.js";
import { program } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { ROOT, runCli, startCli } from "../support/run.js";

const folder = makeSharedFolder();

const CHIP = join(ROOT, "samples/chips/village-0-0.tif");
const BRIEFLY = ["--seconds", 0.1, "--threads", 1, "--batch-size", 1];

describe("mlm-infer bench", () => {
  it("measures the bundled model on a generated scene, and reports as JSON", async () => {
    const { status, stdout, stderr } = await runCli(["bench", ...BRIEFLY, "--json"]);
    expect([status, stderr]).toEqual([0, ""]);
    const { results, skipped, hardware, versions, model } = JSON.parse(stdout);
    const [cpu] = results;
    expect(cpu).toMatchObject({ provider: "cpu", threads: 1, batchSize: 1, software: false, maxDifference: 0 });
    for (const value of [cpu.loadSeconds, cpu.tiles, cpu.latencyMs.median, ...Object.values(cpu.stageSeconds)]) {
      expect(value).toBeGreaterThan(0);
    }
    expect(cpu.latencyMs.p95).toBeGreaterThanOrEqual(cpu.latencyMs.median);
    expect(cpu.shareOfBare).toBeCloseTo(cpu.tiles / cpu.seconds / cpu.bareTilesPerSecond);
    expect(cpu.peakMemoryBytes).toBeGreaterThan(50e6);
    expect(new Set([...results, ...skipped].map(({ provider }) => provider)).size).toBe(5);
    expect([model.name, hardware.cores > 0, versions.node]).toEqual(["buildings", true, process.versions.node]);
  });

  it("prints a table that ends in the flags, and draws a page on which names stay text", async () => {
    const item = writeModel(join(folder, "named"), { id: "<script>alert(1)</script>" });
    const page = join(folder, "report.html");
    const { stdout } = await runCli(["bench", item, CHIP, ...BRIEFLY, "--provider", "cpu", "-o", page]);
    const lines = stdout.trimEnd().split("\n");
    expect(lines.at(-1)).toBe("Fastest: --provider cpu --threads 1 --batch-size 1");
    const table = lines.slice(lines.indexOf(""));
    expect(Math.max(...table.map(({ length }) => length))).toBeLessThanOrEqual(80);
    const html = readFileSync(page, "utf8");
    expect(html.match(/<svg/g)).toHaveLength(4);
    expect(html).toContain("&lt;script&gt;alert(1)");
    expect(html).not.toMatch(/<script|https?:|NaN/);
  });

  it("generates the bands that a model needs, and times a raster when it gives no features", async () => {
    const item = writeModel(join(folder, "bands"), { task: "regression", bands: ["B02", "B03", "B04", "B08", "B11"] });
    const { stdout } = await runCli(["bench", item, ...BRIEFLY, "--provider", "cpu", "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({ model: { task: "regression" }, results: [{ maxDifference: 0 }] });
  });

  it.each([
    [["--threads", "1,x"], 2, '--threads is "x"'],
    [["--seconds", "0"], 2, "--seconds"],
    [["-o", "report.pdf"], 2, "neither an .html nor a .json"],
    [["-o", "nowhere/report.html"], 2, "does not exist"],
    [["buildings", "missing.tif"], 2, "missing.tif"],
    [["buildings", CHIP, "--provider", process.platform === "darwin" ? "dml" : "coreml"], 4, "needs"],
  ])("refuses %j", async (args, status, words) => {
    expect(await runCli(["bench", ...args], { cwd: folder })).toMatchObject({
      status,
      stdout: "",
      stderr: expect.stringContaining(words),
    });
  });

  it("leaves nothing behind when it is interrupted", async () => {
    const temporary = join(folder, "temporary");
    mkdirSync(temporary);
    const { child, printed, done } = startCli(["bench", "--seconds", 600], { env: { TMPDIR: temporary } });
    await vi.waitFor(() => expect(printed.stderr).toContain("Measuring"), 60_000);
    child.kill("SIGINT");
    expect((await done).status).toBe(130);
    expect(readdirSync(temporary).filter((name) => name.startsWith("mlm-infer"))).toEqual([]);
  });
});

describe("a measuring process", () => {
  it("is given up when it takes too long", async () => {
    const { work } = await prepareSubject("buildings", [CHIP], {});
    const setting = { provider: "cpu", threads: 1, batchSize: 1 };
    await expect(measureSetting(work, setting, { seconds: 600, timeout: 0.01, folder })).rejects.toThrow(
      "no answer in 0.01 s",
    );
  });

  it("may crash, and the command says so", async () => {
    const crash = join(folder, "crash.cjs");
    writeFileSync(crash, 'if (process.send) process.kill(process.pid, "SIGKILL");');
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(crash)}` };
    const { status, stderr } = await runCli(["bench", "buildings", CHIP, "--provider", "cpu"], { env });
    expect(stderr).toContain("cpu: its process crashed (SIGKILL)");
    expect(status).toBe(4);
  });
});

describe.skipIf(!program("chromium"))("on the software adapter that comes with Chromium", () => {
  const env = { LD_LIBRARY_PATH: "/usr/lib/chromium", VK_ICD_FILENAMES: "/usr/lib/chromium/vk_swiftshader_icd.json" };

  it("marks WebGPU as software, and finds it close to the CPU", async () => {
    const item = writeModel(join(folder, "small"));
    const { stdout } = await runCli(["bench", item, CHIP, ...BRIEFLY, "--provider", "webgpu", "--json"], { env });
    expect(JSON.parse(stdout).results).toMatchObject([
      { provider: "webgpu", software: true, maxDifference: expect.closeTo(0, 3) },
    ]);
  });
});
