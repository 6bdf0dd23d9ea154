import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it, vi } from "vitest";
import { runJob } from "../../src/jobs/run-job.js";
import { findFormat, listExtensions } from "../../src/node/output/formats.js";
import { nodePlatform } from "../../src/node/platform.js";
import { openRunner } from "../../src/run/runner.js";
import { createMemorySink } from "../output/support.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";

const inputs = makeSharedFolder({ "scene.tif": squares(64) });
const runner = await openRunner(nodePlatform, writeModel(inputs), { threads: 1 });
const base = { getRunner: () => runner, imagery: [join(inputs, "scene.tif")] };
afterAll(runner.close);

describe("a job", () => {
  // A sink's GeoTIFF is compressed at another level.
  it.each(listExtensions().filter((one) => one !== ".tif"))(
    "gives a sink the bytes of a %s file",
    async (extension) => {
      const path = join(makeFolder(), `result${extension}`);
      const sink = { ...createMemorySink(), format: findFormat(path) };
      expect(await runJob({ ...base, output: { paths: [path] } }, {})).toMatchObject({ features: 4, outputs: [path] });
      expect(await runJob({ ...base, output: { paths: [], sink } }, {})).toMatchObject({ features: 4, outputs: [] });
      expect(sink.bytes().equals(readFileSync(path))).toBe(true);
    },
  );

  it("refuses an output before it loads the model", async () => {
    const getRunner = vi.fn();
    const output = { paths: [join(inputs, "missing", "result.geojson")] };
    await expect(runJob({ ...base, getRunner, output }, {})).rejects.toMatchObject({ code: "option" });
    expect(getRunner).not.toHaveBeenCalled();
  });

  it("writes nothing when its caller refuses the plan", async () => {
    const folder = makeFolder();
    const onPlanned = () => {
      throw new Error("too large");
    };
    const job = runJob({ ...base, output: { paths: [join(folder, "result.geojson")] } }, { onPlanned });
    await expect(job).rejects.toThrow("too large");
    expect(readdirSync(folder)).toEqual([]);
  });

  it("resumes with a model that is already loaded, and reports through its hooks", async () => {
    const folder = makeFolder();
    const output = { paths: [join(folder, "result.geojson")] };
    expect(await runJob({ ...base, output, shard: "1/1" }, {})).toMatchObject({ blocks: 1, found: "1 block" });
    const say = vi.fn();
    expect(await runJob({ ...base, output, resume: true }, { say })).toMatchObject({ found: "4 features" });
    expect(say).toHaveBeenCalledWith(expect.stringContaining("1 of 1 block already"));
    expect(readdirSync(folder)).toEqual(["result.geojson"]);
  });
});
