import { describe, expect, it } from "vitest";
import { compareSettings } from "../../src/bench/compare.js";
import { takeExcerpt } from "../../src/bench/excerpt.js";
import { percentile } from "../../src/bench/report.js";
import { largestDifference } from "../../src/bench/subject.js";
import { formatSetting } from "../../src/bench/table.js";
import { InferError } from "../../src/errors.js";
import { countTiles } from "../../src/plan/plan.js";

/** `speedOf` gives a setting's tiles a second, or throws. */
function compareOn(findings, speedOf, choices = {}) {
  const detect = async (name) => findings[name] ?? { state: "absent", reason: `no ${name} here` };
  async function measure(setting) {
    const tilesPerSecond = speedOf(setting);
    return { ...setting, tilesPerSecond, latencyMs: { median: (1000 * setting.batchSize) / tilesPerSecond } };
  }
  return compareSettings({ hardware: { cores: 8, detect }, measure, seconds: 4, ...choices });
}

describe("comparing settings", () => {
  it("tries each provider that is there, and names the fastest", async () => {
    const speedOf = ({ provider, threads, batchSize }) => (provider === "cpu" ? 100 : 50 * batchSize) + threads;
    const { results, skipped, fastest } = await compareOn({ cuda: { state: "ready" } }, speedOf);
    expect(results.map(({ provider, threads, batchSize }) => `${provider} ${threads} ${batchSize}`)).toEqual([
      ...["1 1", "4 1", "8 1", "1 4", "4 4", "8 4"].map((rest) => `cpu ${rest}`),
      ...["4 1", "8 1", "4 8", "8 8", "4 32", "8 32"].map((rest) => `cuda ${rest}`),
    ]);
    expect(skipped).toEqual(["coreml", "dml", "webgpu"].map((name) => ({ provider: name, reason: `no ${name} here` })));
    expect(fastest.flags).toBe("--provider cuda --threads 8 --batch-size 32");
  });

  it("marks a software adapter, and spares it batches that would overrun the time", async () => {
    const { results, skipped } = await compareOn({ webgpu: { state: "software" } }, () => 2, { providers: ["webgpu"] });
    expect(results).toMatchObject([{ batchSize: 1, software: true }]);
    expect(skipped.map(formatSetting)).toEqual(["webgpu, 8 threads, batch 8", "webgpu, 8 threads, batch 32"]);
    expect(skipped[0].reason).toContain("about 4.0 s");
  });

  it("stops with the graph's own error when that throws on the CPU", async () => {
    const failure = new InferError("model", "It failed on a tile.", { hint: "Export it again." });
    const throwing = () => {
      throw failure;
    };
    await expect(compareOn({}, throwing)).rejects.toBe(failure);
  });

  it("goes on after a provider or a setting fails, and says why", async () => {
    function speedOf({ provider, batchSize }) {
      if (provider === "cuda") throw new Error("its process crashed (SIGSEGV)");
      if (batchSize > 1) throw new Error("out of memory");
      return 100;
    }
    const choices = { providers: ["cuda", "cpu"], threads: [2] };
    const { results, skipped } = await compareOn({ cuda: { state: "ready" } }, speedOf, choices);
    expect(results).toHaveLength(1);
    expect(skipped).toEqual([
      { provider: "cuda", reason: "its process crashed (SIGSEGV)" },
      { provider: "cpu", threads: 2, batchSize: 4, reason: "out of memory" },
    ]);
  });
});

describe("an excerpt", () => {
  const blocks = Array.from({ length: 20 }, (_, i) => [{ scene: 0, tiles: { x: 0, y: 8 * i, width: 8, height: 8 } }]);

  it("is the whole plan when that fits", () => {
    expect(takeExcerpt(blocks, 10, 1280, 2)).toEqual(blocks);
  });

  it("gives each lane as many blocks, from the anchor or as near as fits", () => {
    const startsOf = (anchor) => takeExcerpt(blocks, anchor, 192, 2).map(([{ tiles }]) => tiles.y / 8);
    expect(startsOf(10)).toEqual([10, 11, 12, 13]);
    expect(startsOf(19)).toEqual([16, 17, 18, 19]);
    expect(takeExcerpt(blocks, 10, 192, 2).map(countTiles)).toEqual([48, 48, 48, 48]);
  });

  it("cuts a block down for a slow provider, and keeps its skipped tiles skipped", () => {
    const [[range]] = takeExcerpt([[{ ...blocks[0][0], skipped: [1, 5, 9] }]], 0, 3, 1);
    expect(range).toEqual({ scene: 0, tiles: { x: 0, y: 0, width: 3, height: 1 }, skipped: [1] });
  });
});

it("takes percentiles by rank", () => {
  const values = Array.from({ length: 20 }, (_, i) => 20 - i);
  expect([0, 0.5, 0.95].map((share) => percentile(values, share))).toEqual([1, 10, 19]);
});

it("finds the largest difference, and never takes a NaN or another shape for agreement", () => {
  const between = (a, b) => largestDifference(...[a, b].map((data) => [{ out: { data } }]));
  expect(between([1, 2, Number.NaN], [1.25, 1.5, Number.NaN])).toBe(0.5);
  expect(between([1, 2], [Number.NaN, 2])).toBeNull();
  expect(between([1, 2], [1])).toBeNull();
});
