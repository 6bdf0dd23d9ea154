// Whole runs with --band. The model gives back its input, and so shows what it is fed.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expectSuccess, startRedis } from "../cluster/support.js";
import { makeFolder } from "../support/folders.js";
import { bandFile, geotiff } from "../support/images.js";
import { program } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { runCli, runModel } from "../support/run.js";
import { servePaths } from "../support/servers.js";

const bands = ["red", "green", "blue", "dsm"];
const SIZE = 128;

/** A plane over metres east and south, which linear resampling and averaging both keep. */
const heightAt = (x, y) => 100 + x + 2 * y;
const slope = ({ x = 0, y = 0, pixel, ...more }) =>
  geotiff({
    ...{ x, y, pixel, bands: 1, type: "float32", ...more },
    value: (column, row) => heightAt(x + (column + 0.5) * pixel, y + (row + 0.5) * pixel),
  });

/** Four chips that make one mosaic, and `more` in their folder. */
function prepare(more) {
  const corners = [0, 64].flatMap((x) => [0, 64].map((y) => ({ x, y })));
  const chips = corners.map((at, i) => [`${i}.tif`, geotiff({ size: 64, value: [10, 20, 30], ...at })]);
  const folder = makeFolder({ ...Object.fromEntries(chips), ...more });
  const item = writeModel(makeFolder(), { task: "regression", bands, input: { value_scaling: null } });
  async function feed(options) {
    const { raster, ...rest } = await runModel(item, folder, { threads: 1, ...options }, { raster: true });
    const at = (x, y) => [...raster.subarray(4 * (y * SIZE + x), 4 * (y * SIZE + x + 1))];
    const pixels = Array.from({ length: SIZE ** 2 }, (_, i) => [i % SIZE, Math.floor(i / SIZE)]);
    return { ...rest, at, present: pixels.filter((pixel) => !Number.isNaN(at(...pixel)[0])) };
  }
  return { file: (name) => join(folder, name), feed };
}

describe("a band from a file of its own", () => {
  it.each([
    ["coarser", { x: -20.3, y: -11.1, pixel: 3.7, size: 50 }],
    ["finer", { x: -3.25, y: -2.5, pixel: 0.25, size: 540 }],
  ])("is resampled to the imagery's grid from a %s one", async (_, grid) => {
    const { file, feed } = prepare({ "heights.tif": slope(grid) });
    const { at, present, warnings, schema } = await feed({ band: { dsm: file("heights.tif") } });
    const worst = present.reduce(
      (most, [x, y]) => Math.max(most, Math.abs(at(x, y)[3] - heightAt(x + 0.5, y + 0.5))),
      0,
    );
    expect([present.length, worst, warnings]).toEqual([SIZE ** 2, expect.closeTo(0, 2), []]);
    expect(at(70, 3).slice(0, 3)).toEqual([10, 20, 30]);
    expect(schema.decisions).toContainEqual(expect.stringMatching(/^bands: .*, heights.tif \(--band dsm\)$/));
  });

  it("leaves missing what it does not cover, and its own nodata, whatever --nodata says", async () => {
    const value = (column) => (column < 2 ? -9999 : 7);
    const heights = bandFile(value, { type: "int16", nodata: -9999, x: 72, y: 80, pixel: 4, width: 10, height: 30 });
    const { file, feed } = prepare({ "heights.tif": heights });
    const { at, present, warnings } = await feed({ band: { dsm: file("heights.tif") }, nodata: 7 });
    expect([present.length, present[0], present.at(-1)]).toEqual([32 * 48, [80, 80], [111, 127]]);
    expect(new Set(present.map((pixel) => at(...pixel)[3]))).toEqual(new Set([7]));
    expect(warnings).toEqual([expect.stringMatching(/covers only 11%/)]);
  });

  it("is named in the warning when it has only nodata", async () => {
    const { file, feed } = prepare({ "heights.tif": bandFile(0, { nodata: 0, pixel: 16 }) });
    const { warnings } = await feed({ band: { dsm: file("heights.tif") } });
    expect(warnings).toEqual([expect.stringMatching(/gives no pixel.*--band must have values/)]);
  });

  it("masks where --mask names it, whether or not the model takes it", async () => {
    const clouds = bandFile((column) => (column === 0 ? 9 : 4), { size: 4, pixel: 32 });
    const { file, feed } = prepare({ "heights.tif": slope({ pixel: 16 }), "clouds.tif": clouds });
    const [dsm, scl] = [file("heights.tif"), file("clouds.tif")];
    for (const options of [
      { band: { dsm, scl }, mask: "SCL:9" },
      { band: { dsm: scl }, mask: "dsm:9" },
    ]) {
      const { present } = await feed(options);
      expect([present.length, present[0]]).toEqual([96 * SIZE, [32, 0]]);
    }
  });

  it("is read from a server", async () => {
    const { url } = await servePaths((path) => (path === "/heights.tif" ? slope({ pixel: 2, size: 64 }) : undefined));
    const { at } = await prepare().feed({ band: { dsm: `${url}/heights.tif` } });
    expect(at(50, 90)[3]).toBeCloseTo(heightAt(50.5, 90.5), 3);
  });
});

describe("a large job with --band", () => {
  const tower = (height) => bandFile((x, y) => (x === 5 && y === 9 ? height : 0), { size: 16, pixel: 8 });
  const args = ["item.json", "a.tif", "--band", "dsm=heights.tif", "--threads", 1, "-o", "out.geojson"];
  const read = (cwd) => readFileSync(join(cwd, "out.geojson"), "utf8");
  async function prepareJob() {
    const cwd = makeFolder({ "a.tif": geotiff({ size: SIZE }), "heights.tif": tower(2000) });
    writeModel(cwd, { bands });
    await expectSuccess(runCli(args, { cwd }));
    expect(JSON.parse(read(cwd)).features).toHaveLength(1);
    return { cwd, plain: read(cwd) };
  }

  it("resumes in another folder, but not once the file has changed", async () => {
    const { cwd, plain } = await prepareJob();
    await expectSuccess(runCli([...args, "--shard", "1/2"], { cwd }));
    const moved = join(makeFolder(), "job");
    renameSync(cwd, moved);
    await expectSuccess(runCli([...args, "--resume"], { cwd: moved }));
    expect(read(moved)).toBe(plain);

    await expectSuccess(runCli([...args, "--shard", "1/2"], { cwd: moved }));
    writeFileSync(join(moved, "heights.tif"), bandFile(0, { size: 32, pixel: 8 }));
    expect(await runCli([...args, "--resume"], { cwd: moved })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/heights.tif was/),
    });
  });

  it.skipIf(!program("redis-server"))("gives the same result from the queue", async () => {
    const [{ cwd, plain }, redis] = [await prepareJob(), await startRedis()];
    redis.worker();
    await expectSuccess(runCli([...args.with(-1, "queued.geojson"), "--queue", redis.url], { cwd }));
    expect(readFileSync(join(cwd, "queued.geojson"), "utf8")).toBe(plain);
  });
});
