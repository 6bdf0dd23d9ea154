import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { benchPython, checkAgreement, MODULES, RACES, race } from "../../bench/python.mjs";
import { makeFolder } from "../support/folders.js";
import { needsPython } from "../support/needs.js";
import { ROOT } from "../support/run.js";

const python = needsPython(...MODULES);

describe.skipIf(!python)("the Python baseline", () => {
  it.each(["orthophoto", "folder of chips"])("runs mlm-infer's tiles and makes its map of the %s", async (name) => {
    const { tiles, scores } = await race(python.command, await RACES[name](makeFolder(), true), makeFolder(), 1);
    expect(tiles).toBe(16);
    expect(scores.found).toBeGreaterThan(10);
    expect(scores.iou).toBeGreaterThan(0.995);
  });
});

describe("the race", () => {
  function writeSquares(wests) {
    const toFeature = (x) => {
      const ring = [0, 1, 1, 0, 0].map((right, i) => [(x + right) / 1e4, Number(i === 2 || i === 3) / 1e4]);
      return { type: "Feature", properties: {}, geometry: { type: "Polygon", coordinates: [ring] } };
    };
    const path = join(makeFolder(), "map.geojson");
    writeFileSync(path, JSON.stringify({ type: "FeatureCollection", features: wests.map(toFeature) }));
    return path;
  }

  it("accepts two maps that agree", async () => {
    expect(await checkAgreement(writeSquares([0, 2]), writeSquares([2, 0]))).toMatchObject({ found: 2, matched: 2 });
  });

  it.each([
    ["lacks a polygon", [0, 2], [0]],
    ["is shifted", [0, 2], [0.1, 2.1]],
  ])("reports nothing when one map %s", async (_, ours, theirs) => {
    await expect(checkAgreement(writeSquares(ours), writeSquares(theirs))).rejects.toThrow(/disagree/);
  });

  it("says what to install when no Python has the packages", async () => {
    const folder = makeFolder();
    vi.stubEnv("MLM_INFER_PYTHON", join(folder, "no-python"));
    onTestFinished(() => vi.unstubAllEnvs());
    const { rows, notes } = await benchPython({ folder });
    expect(rows).toBeUndefined();
    expect(notes.join()).toContain("pip install -r bench/requirements.txt");
    expect(readFileSync(join(ROOT, "bench/requirements.txt"), "utf8").match(/^\w+/gm)).toEqual(MODULES);
  });
});
