import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { CLI } from "../support/run.js";
import { box, positions } from "../vector/ground.js";

const folder = makeSharedFolder();

function save(file, ...squares) {
  const features = squares.map(([name, x]) => ({
    type: "Feature",
    properties: { class: name },
    geometry: { type: "Polygon", coordinates: [positions(box(x, 0, x + 10, 10))] },
  }));
  writeFileSync(join(folder, file), JSON.stringify({ type: "FeatureCollection", features }));
}
save("found.geojson", ["house", 2], ["pool", 50]);
save("truth.geojson", ["house", 0], ["house", 100]);
save("other.geojson", ["building", 0]);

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
