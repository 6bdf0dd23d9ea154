// Where scenes overlap, each file has its own --mask file, and no layer lists it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";

const band = (x, value) => geotiff({ size: 128, bands: 1, x, value });

function makeScenes() {
  const files = Object.entries({ a: 0, b: 100 }).flatMap(([name, x]) => [
    ...["red", "green", "blue"].map((colour) => [`in/${name}/${colour}.tif`, band(x, 250)]),
    [`in/${name}/SCL.tif`, band(x, 4)],
  ]);
  const cwd = makeFolder(Object.fromEntries(files));
  writeModel(cwd);
  const run = (...flags) => runCli(["item.json", "in", "--mask", "scl:9", ...flags], { cwd });
  return { mask: join(cwd, "in/a/SCL.tif"), run };
}

describe("the mask of one of several scenes that overlap", () => {
  it("is not written over", async () => {
    const { mask, run } = makeScenes();
    const { status, stderr } = await run("-o", "in/a/SCL.tif");
    expect([status, stderr]).toEqual([2, expect.stringContaining("input")]);
    expect(readFileSync(mask).equals(band(0, 4))).toBe(true);
  });

  it("must not change under --resume", async () => {
    const { mask, run } = makeScenes();
    expect((await run("-o", "out.geojson", "--shard", "1/1")).status).toBe(0);
    writeFileSync(mask, band(0, 9));
    const { status, stderr } = await run("-o", "out.geojson", "--resume");
    expect([status, stderr]).toEqual([2, expect.stringContaining("the mask in/a/SCL.tif was")]);
  });
});
