import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { bandFile } from "../support/images.js";
import { CLI } from "../support/run.js";
import { box, positions } from "../vector/ground.js";

const folder = makeSharedFolder();

function save(file, ...squares) {
  const features = squares.map(([name, x, score]) => ({
    type: "Feature",
    properties: { class: name, score },
    geometry: { type: "Polygon", coordinates: [positions(box(x, 0, x + 10, 10))] },
  }));
  writeFileSync(join(folder, file), JSON.stringify({ type: "FeatureCollection", features }));
}
save("found.geojson", ["house", 2], ["pool", 50]);
save("truth.geojson", ["house", 0], ["house", 100]);
save("other.geojson", ["building", 0]);
save("scored.geojson", ["house", 0, 0.8], ["house", 50, 0.3]);
for (const edge of [4, 6])
  writeFileSync(
    join(folder, `${edge}.tif`),
    bandFile((x) => (x < edge ? 1 : 2)),
  );

const evaluate = (...args) => spawnSync(process.execPath, [CLI, "eval", ...args], { cwd: folder, encoding: "utf8" });

describe("mlm-infer eval", { timeout: 30_000 }, () => {
  it("prints a row for each class and one for all", () => {
    expect(evaluate("found.geojson", "truth.geojson").stdout.split("\n").slice(0, 4)).toEqual([
      "class  found  truth  matched  area IoU  precision  recall     F1",
      "house      1      2        1     0.364      1.000   0.500  0.667",
      "pool       1      0        0     0.000      0.000       -  0.000",
      "all        2      2        1     0.250      0.500   0.500  0.500",
    ]);
  });

  it("adds average precision and the best threshold, or says why it cannot", () => {
    const { stdout } = evaluate("scored.geojson", "truth.geojson");
    expect(stdout).toMatch(/ AP {2}best F1 {2}threshold\n.* 0\.500 +0\.667 +0\.79995\n.*--threshold 0\.79995\n$/s);
    expect(evaluate("found.geojson", "truth.geojson").stdout).toMatch(/no score, so there is no average precision/);
  });

  it("prints the confusion matrix of two rasters", () => {
    const { stdout } = evaluate("4.tif", "6.tif");
    expect(stdout.split("\n").slice(0, 3)).toEqual([
      "truth \\ found   1   2",
      "1              32  16",
      "2               0  16",
    ]);
    expect(stdout).toMatch(/Overall accuracy 0.750/);
  });

  it("leaves standard output to the layer when that goes there", () => {
    const { stdout, stderr } = evaluate("found.geojson", "truth.geojson", "-o", "-", "--json");
    expect([JSON.parse(stdout).features.length, JSON.parse(stderr).matched]).toEqual([3, 1]);
  });

  it("gives the totals as JSON, at the IoU asked for", () => {
    const { stdout } = evaluate("found.geojson", "truth.geojson", "--json", "--iou", "0.7");
    expect(JSON.parse(stdout)).toMatchObject({ iou: 0.25, precision: 0, recall: 0, f1: 0, threshold: 0.7 });
  });

  it("warns when the files name their classes differently", () => {
    expect(evaluate("found.geojson", "other.geojson").stderr).toMatch(/^warning: .*--ignore-class/);
  });

  it("exits with 2 for a missing file or a bad threshold", () => {
    expect(evaluate("found.geojson", "none.geojson")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/none.geojson/),
    });
    expect(evaluate("found.geojson", "truth.geojson", "--iou", "50").status).toBe(2);
  });
});
