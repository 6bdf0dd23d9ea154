import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { crsFromEpsg } from "../../src/geo/crs.js";
import { loadProjection } from "../../src/geo/project.js";
import { nodePlatform } from "../../src/node/platform.js";
import { readFirstTiles } from "../../src/run/real-tiles.js";
import { openRun, planRun } from "../../src/run/run.js";
import { openRunner } from "../../src/run/runner.js";
import { blobs, KINDS } from "../cluster/kinds.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";

const utm = await loadProjection(await crsFromEpsg(32633));

/** From metres east and south of the test imagery's corner. */
function triangle(properties, ...corners) {
  const ring = corners.map(([x, y]) => utm.toLonLat(500000 + x, 4000000 - y));
  return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [[...ring, ring[0]]] } };
}

const ZONES = [
  triangle({ field: "north-west", score: 7 }, [10, 10], [280, 10], [10, 280]),
  triangle({ field: "south-east", score: null }, [290, 20], [290, 290], [20, 290]),
];
const OPTIONS = {
  aoi: { type: "FeatureCollection", features: ZONES },
  exclude: triangle({}, [60, 60], [120, 60], [60, 120]),
  minArea: 150,
  grow: 1,
  fillHoles: 20,
  simplify: 1,
};

async function plan(kind, options, platform = nodePlatform) {
  const folder = makeFolder({ "scene.tif": geotiff({ width: 300, height: 300, value: blobs }) });
  const runner = await openRunner(platform, writeModel(folder, KINDS[kind].settings), { threads: 1 });
  const requested = { shapes: true, raster: true, summary: true };
  const run = await planRun(runner, [join(folder, "scene.tif")], { options, requested });
  onTestFinished(() => run.close().then(runner.close));
  return { runner, run };
}

async function collect(run) {
  const batches = [];
  for await (const batch of run.batches()) batches.push(batch);
  return batches;
}

function freeze(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(freeze);
  return value;
}

/** A platform that records what its workers are sent. */
function spyOnWorkers() {
  const sent = [];
  async function start(...args) {
    const sessions = await nodePlatform.pool.start(...args);
    const startRun = (spec, ...rest) => {
      const handle = sessions.startRun(spec, ...rest);
      return { ...handle, runBlock: (block) => sent.push(JSON.stringify([spec, block])) && handle.runBlock(block) };
    };
    return { ...sessions, startRun };
  }
  return { sent, platform: { ...nodePlatform, pool: { ...nodePlatform.pool, start } } };
}

describe("a plan", () => {
  it.each(Object.keys(KINDS))("of %s gives the same results from frozen JSON, with no options", async (kind) => {
    const { runner, run } = await plan(kind, OPTIONS);
    const copy = freeze(JSON.parse(JSON.stringify(run.plan)));
    expect(copy).toEqual(structuredClone(run.plan));

    const again = openRun(runner, { ...run, plan: copy, options: {} });
    const [expected, found] = [await collect(run), await collect(again).finally(again.close)];
    expect(expected.flatMap(({ features, rasters }) => [...features, ...rasters]).length).toBeGreaterThan(3);
    expect(found).toEqual(expected);
    expect(again.schema).toEqual(run.schema);
  });

  it("decides postprocessing, whatever the run's options say afterwards", async () => {
    const { runner, run } = await plan("polygons", OPTIONS);
    const postprocess = { ...run.plan.postprocess, geometry: "point" };
    const points = openRun(runner, { ...run, plan: { ...run.plan, postprocess } });
    const features = (await collect(points).finally(points.close)).flatMap((batch) => batch.features);
    expect(new Set(features.map(({ kind }) => kind))).toEqual(new Set(["point"]));
    expect(points.schema.features.kind).toBe("point");
  });

  it("stays as it was when its run is given other blocks", async () => {
    const { run } = await plan("polygons", {});
    const blocks = structuredClone(run.plan.blocks);
    const first = run.withBlocks(blocks.slice(0, 1));
    expect((await collect(first)).length).toBeLessThan((await collect(run)).length);
    expect(run.plan.blocks).toEqual(blocks);
  });

  it("keeps its zones from the workers", async () => {
    const { sent, platform } = spyOnWorkers();
    const { run } = await plan("polygons", OPTIONS, platform);
    await collect(run);
    expect(sent).toHaveLength(run.plan.blocks.length);
    expect(JSON.stringify(run.plan)).toContain("north-west");
    expect(sent.join()).not.toContain("north-west");
  });

  it("gives its first tiles as the graph's input tensors", async () => {
    const { run } = await plan("polygons", {});
    const tiles = await readFirstTiles(run.plan, 2, run.io);
    expect(tiles.map(({ image }) => image.dims)).toEqual(Array(2).fill([1, 3, 64, 64]));
    expect(tiles[0].image.data[64 * 5 + 7]).toBeCloseTo(blobs(7, 5, 0) / 255);
    expect(tiles[1].image.data).not.toEqual(tiles[0].image.data);
  });
});
