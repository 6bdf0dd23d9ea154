import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { square } from "../jobs/compare.js";
import { makeSharedFolder } from "../support/folders.js";
import { runCli, startCli } from "../support/run.js";

const before = JSON.stringify([square(0), square(20)]);
const cwd = makeSharedFolder({ "before.geojson": before, "after.geojson": JSON.stringify([square(1)]) });
const diff = (...flags) => runCli(["diff", "before.geojson", "after.geojson", ...flags], { cwd });
const listChanges = (text) => JSON.parse(text).features.map(({ properties }) => properties.change);

describe("mlm-infer diff", { timeout: 30_000 }, () => {
  it("writes GeoJSON to standard output, and counts on standard error", async () => {
    const { stdout, stderr } = await diff();
    expect(listChanges(stdout)).toEqual(["kept", "gone"]);
    expect(stderr).toMatch(/^0 new, 1 gone, 1 kept, 0 changed in/m);
    expect((await diff("--quiet")).stderr).toBe("");
  });

  it("prints its counts as JSON wherever the features do not go", async () => {
    const report = { kind: "features", counts: { new: 1, gone: 2, kept: 0, changed: 0 } };
    expect(JSON.parse((await diff("--json", "--iou", 0.9)).stderr)).toEqual(report);
    expect(JSON.parse((await diff("--json", "--iou", 0.9, "-o", "change.fgb")).stdout)).toEqual(report);
  });

  it("reads either result from standard input", async () => {
    const { child, done } = startCli(["diff", "-", "after.geojson"], { cwd });
    child.stdin.end(before);
    expect(listChanges((await done).stdout)).toEqual(["kept", "gone"]);
  });

  it("writes in the CRS that is asked for", async () => {
    await diff("--dst-crs", "EPSG:3857", "-o", "change.csv");
    // 10° east, and 11 m more.
    expect(readFileSync(join(cwd, "change.csv"), "utf8")).toMatch(/POLYGON \(\(1113206\.0/);
  });

  it.each([
    [["-o", "before.geojson"], /would overwrite the input/],
    [["-o", "change.tif"], /diff gives features, and no raster/],
    [["--distance", "near"], /--distance is "near"/],
    [["--nodata", 0], /these are features/],
  ])("exits with 2 for %j", async (flags, message) => {
    expect(await diff(...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(readFileSync(join(cwd, "before.geojson"), "utf8")).toBe(before);
  });
});
