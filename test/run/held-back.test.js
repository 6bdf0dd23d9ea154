// What --max-overlap is for: a town that is mapped but for a fifth of its buildings, which stand wall to wall.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { kit } from "../support/needs.js";
import { runCli } from "../support/run.js";

const KIT = kit();

/** Each fifth's matches with no exclusion, and with the other four excluded. */
async function countMatches(flags) {
  const cwd = makeFolder();
  const { features } = JSON.parse(readFileSync(join(KIT, "banepa/buildings-osm.geojson"), "utf8"));
  const save = (name, keep) =>
    writeFileSync(join(cwd, name), JSON.stringify({ type: "FeatureCollection", features: features.filter(keep) }));
  async function report(...args) {
    const { status, stdout, stderr } = await runCli([...args, "--json"], { cwd });
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  }
  const find = (...more) => report("buildings", join(KIT, "banepa/chips"), "--offline", ...flags, ...more);
  const match = async (found) => (await report("eval", found, "held.geojson")).matched;

  const all = await find("-o", "all.geojson");
  const counts = { before: 0, after: 0 };
  for (let fifth = 0; fifth < 5; fifth++) {
    save("held.geojson", (_, at) => at % 5 === fifth);
    save("mapped.geojson", (_, at) => at % 5 !== fifth);
    const left = await find("--exclude", "mapped.geojson", "--max-overlap", 0.2, "-o", "new.geojson");
    expect(left.features + left.excluded).toBe(all.features);
    expect(left.excluded).toBeGreaterThan(0.6 * all.features);
    counts.before += await match("all.geojson");
    counts.after += await match("new.geojson");
  }
  return counts;
}

describe.skipIf(!KIT)("--max-overlap 0.2 on Banepa", { timeout: 300_000 }, () => {
  // By default the model joins more neighbours into one outline, and a mapped neighbour then covers much of that.
  it.each([
    [0.92, []],
    [0.95, ["--seed-threshold", 1]],
  ])("keeps %d of the matches with buildings that are held back, given %j", async (share, flags) => {
    const { before, after } = await countMatches(flags);
    expect(before).toBeGreaterThan(800);
    expect(after / before).toBeGreaterThanOrEqual(share);
  });
});
