import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { diff, evaluate } from "../../dist/index.js";
import { square } from "../jobs/compare.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { bandFile } from "../support/images.js";
import { catchErrorText } from "../support/outcomes.js";
import { runCli } from "../support/run.js";

const collect = (...features) => ({ type: "FeatureCollection", features });
const earlier = collect(square(0, { class: "house" }), square(20, { class: "house" }));
const later = collect(square(1, { class: "ruin", score: 0.9 }), square(40, { class: "house", score: 0.5 }));
const folder = makeSharedFolder({
  "before.geojson": JSON.stringify(earlier),
  "after.geojson": JSON.stringify(later),
  "parcels.geojson": JSON.stringify(collect(square(0, { id: 1 }))).replace('"id":1', '"id":9007199254740993'),
  "before.tif": bandFile(1, { width: 2100, height: 1100 }),
  "after.tif": bandFile((x) => (x < 6 ? 1 : 2), { width: 2100, height: 1100 }),
});
const [before, after, first, second] = ["before.geojson", "after.geojson", "before.tif", "after.tif"].map((name) =>
  join(folder, name),
);

describe("diff and evaluate", { timeout: 60_000 }, () => {
  it("give what the command gives, from paths, URLs, objects and bytes", async () => {
    const changes = await diff(pathToFileURL(before), later);
    expect(changes.features).toEqual(JSON.parse((await runCli(["diff", before, after])).stdout).features);
    expect(changes.counts).toEqual({ new: 1, gone: 1, kept: 0, changed: 1 });
    const { stdout } = await runCli(["eval", after, before, "--ignore-class", "--json"]);
    expect(await evaluate(new Blob([readFileSync(after)]), earlier, { ignoreClass: true })).toEqual(JSON.parse(stdout));
  });

  it("give a long whole number as text", async () => {
    expect((await diff(earlier, join(folder, "parcels.geojson"))).features[0].properties.id).toBe("9007199254740993");
  });

  it("write files where they are named, and then give only the report", async () => {
    const out = makeFolder();
    const report = await diff(first, second, { output: join(out, "a.fgb"), summary: join(out, "a.csv") });
    expect(report).toEqual({ kind: "rasters", counts: { new: 0, gone: 0, kept: 0, changed: 1 } });
    await evaluate(after, before, { output: [join(out, "b.gpkg"), pathToFileURL(join(out, "b.png"))] });
    expect(readdirSync(out).sort()).toEqual(["a.csv", "a.fgb", "b.gpkg", "b.png"]);
  });

  it("report progress through two rasters, and stop at a signal", async () => {
    const steps = [];
    const { features } = await diff(first, second, { onProgress: ({ done, total }) => steps.push(done / total) });
    expect([features.length, steps.length, steps.at(-1)]).toEqual([1, 12, 1]);

    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    expect(await catchErrorText(diff(first, second, options))).toMatch(/^aborted/);
  });

  it("pass on warnings", async () => {
    const warnings = [];
    await evaluate(later, [square(0, { class: "hut" })], { onWarning: (message) => warnings.push(message) });
    await diff(before, after, { dstCrs: "EPSG:3857", onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([/no class in common/, /dstCrs has no effect/].map((text) => expect.stringMatching(text)));
  });

  it.each([
    [{ threshold: 0.5 }, /^option: diff has no option threshold/],
    [{ iou: 50 }, /^option: iou is 50/],
    [{ distance: -1 }, /^option: distance is -1/],
    [{ summary: "a.csv" }, /^option: summary .* output/],
    [{ output: before }, /^option: .* would overwrite the input/],
    [{ allowDirs: [] }, /^forbidden/],
  ])("refuse %j", async (options, message) => {
    expect(await catchErrorText(diff(before, after, options))).toMatch(message);
  });
});
