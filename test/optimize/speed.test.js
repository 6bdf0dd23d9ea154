import { describe, expect, it } from "vitest";
import { watchLongRun } from "../../src/cli/commands/run/long-run.js";
import { spreadTiles } from "../../src/optimize/sample.js";
import { chooseTimedBlock, raceTurns } from "../../src/optimize/speed.js";
import { countTiles } from "../../src/plan/plan.js";

/** Races on a made-up machine, whose turns take up to `noise` more by chance, and one in ten thrice as long. */
async function race(speedup, noise, seed) {
  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const turn = (seconds) => async () => seconds * (1 + noise * random()) * (random() < 0.1 ? 3 : 1);
  return raceTurns(turn(0.3), turn(0.3 / speedup));
}

const countWins = async (speedup, noise) => {
  const races = await Promise.all(Array.from({ length: 200 }, (_, i) => race(speedup, noise, 7919 * (i + 1))));
  return races.filter(({ isFaster }) => isFaster).length;
};

describe("timing a candidate", () => {
  it("finds a real gain of a fifth through heavy noise", async () => {
    expect(await countWins(1.2, 0.3)).toBe(200);
  });

  it("seldom takes such noise for a gain", async () => {
    expect(await countWins(1, 0.3)).toBeLessThan(10);
  });

  it("takes no gain that is too small to be worth a loss", async () => {
    expect(await race(1.03, 0, 1)).toEqual({ ratio: expect.closeTo(1.03), isFaster: false });
  });
});

it.each([2, 8, 32])("gives a GPU a few batches in a turn, from %d blocks at once", (blocks) => {
  const plan = { provider: "webgpu", scenes: [{ columns: { count: 50 }, rows: { count: 50 } }] };
  const sampled = [{ tile: { scene: 0, tiles: { x: 9, y: 9, width: 1, height: 1 } } }];
  const block = chooseTimedBlock({ runner: { sessionPool: { capacity: () => blocks } }, run: { plan } }, sampled);
  expect(blocks * countTiles(block)).toBeGreaterThanOrEqual(32);
  expect(blocks * countTiles(block)).toBeLessThanOrEqual(96);
});

it("samples every tile once, but for those that an area skips", () => {
  const range = (scene, width, height, skipped) => ({ scene, tiles: { x: 2, y: 1, width, height }, skipped });
  const tiles = [...spreadTiles({ blocks: [[range(0, 3, 2, [1])], [range(1, 1, 1), range(2, 1, 3)]] })];
  const found = tiles.map(({ scene, tiles: { x, y } }) => `${scene}${x}${y}`);
  expect(found.sort().join(" ")).toBe("021 022 032 041 042 121 221 222 223");
});

describe("a long run", () => {
  /** Two workers each finish a block of 10 tiles every 10 s, for a minute. */
  function listHints(total, { provider = "cpu", properties = {}, isQuantized, axes = ["height", "width"] } = {}) {
    const [said, clock] = [[], { ms: 0 }];
    const run = { plan: { provider }, model: { item: { properties }, isQuantized, inputs: [{ axes }] }, ahead: 5 };
    const watch = watchLongRun(
      run,
      (line) => said.push(line),
      () => clock.ms,
    );
    for (let done = 0; done <= 120; done += 10) {
      clock.ms = Math.ceil(done / 20) * 10_000;
      watch({ done, total });
    }
    return said;
  }

  it("mentions optimize once", () => {
    expect(listHints(1400)).toEqual([expect.stringMatching(/11 min 40 s.*mlm-infer optimize/)]);
  });

  it.each([
    ["under ten minutes", 1100, {}],
    ["on a GPU", 1400, { provider: "cuda" }],
    ["of an optimized model", 1400, { properties: { "mlm-infer:optimization": { format: 1 } } }],
    ["of a model that was quantized elsewhere", 1400, { isQuantized: true }],
    ["of a forest", 1400, { axes: ["pixel", "band"] }],
  ])("%s does not", (_, total, run) => {
    expect(listHints(total, run)).toEqual([]);
  });
});
