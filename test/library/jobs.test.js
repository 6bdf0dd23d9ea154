import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { check, loadModel } from "../../dist/index.js";
import { startRedis, startTestCli } from "../cluster/support.js";
import { makeFolder, makeSharedFolder } from "../support/folders.js";
import { geotiff, squares } from "../support/images.js";
import { program } from "../support/needs.js";
import { writeModel } from "../support/onnx.js";
import { catchErrorText } from "../support/outcomes.js";
import { runCli } from "../support/run.js";
import { paint, pixels } from "./support.js";

const folder = makeSharedFolder({ "small.tif": squares(), "far.tif": squares(64, { x: 900 }) });
const item = writeModel(folder);
const [small, far] = ["small.tif", "far.tif"].map((name) => join(folder, name));
const read = (...path) => readFileSync(join(...path), "utf8");

let model;
beforeAll(async () => {
  model = await loadModel(item, { threads: 1 });
});
afterAll(() => model.close());

describe("save", () => {
  it("writes the command's summary, tags and STAC, and lists its files", async () => {
    const [ours, theirs] = [makeFolder(), makeFolder()];
    const [summary, stac, stacCollection] = ["s.csv", "i.json", "c.json"].map((name) => join(ours, name));
    const exclude = (await model.infer(small)).features[0];
    const options = { summary: pathToFileURL(summary), stac, stacCollection, tags: { building: "yes", note: "a,b" } };
    const outputs = ["f.geojson", "f.gpkg#roofs", "{name}.tif"];
    const report = await model.save(
      [small, far],
      outputs.map((name) => join(ours, name)),
      { ...options, exclude },
    );
    const written = ["f.geojson", "f.gpkg", "small.tif", "far.tif", "s.csv", "i.json", "c.json"];
    const files = written.map((name) => join(ours, name));
    expect(report).toEqual({ files, features: 7, excluded: 1, scenes: 2, tiles: 2 });
    expect(files.filter(existsSync)).toEqual(files);

    const flags = "-o f.geojson --summary s.csv --tags building=yes,note=a\\,b --exclude".split(" ");
    await runCli([item, small, far, ...flags, join(makeFolder({ "x.json": JSON.stringify(exclude) }), "x.json")], {
      cwd: theirs,
    });
    for (const name of ["f.geojson", "s.csv"]) expect(read(ours, name)).toBe(read(theirs, name));
    expect(JSON.parse(read(stac)).links.filter(({ rel }) => rel === "derived_from")).toHaveLength(3);
  });

  it("links a STAC item to nothing that was in memory", async () => {
    const own = await loadModel(readFileSync(item), { model: join(folder, "model.onnx"), threads: 1 });
    const stac = join(makeFolder(), "i.json");
    await own.save([pixels(), readFileSync(far)], `${stac}.geojson`, { stac }).finally(own.close);
    expect(JSON.parse(read(stac)).links.filter(({ rel }) => rel === "derived_from")).toEqual([]);
  });

  const dark = (x, y, band) => (x + y === 0 ? 0 : paint(x, y, band));
  const tall = { width: 64, height: 8192 };
  it.each([
    ["pixels", (value) => pixels({ ...tall, value })],
    ["bytes", (value) => geotiff({ ...tall, value })],
  ])("resumes from the blocks of the same %s, and of no others", async (_, make) => {
    const output = join(makeFolder(), "f.geojson");
    const begun = await model.save(make(paint), output, { shard: "1/2" });
    expect(begun).toMatchObject({ files: [`${output}.partial`], blocks: expect.toSatisfy((blocks) => blocks > 0) });
    expect(await catchErrorText(model.save(make(dark), output, { resume: true }))).toMatch(/has since changed/);
    expect(await model.save(make(paint), output, { resume: true })).toMatchObject({ features: 256 });
    expect(JSON.parse(read(output))).toEqual(await model.infer(make(paint)));
    expect(existsSync(`${output}.partial`)).toBe(false);
  });

  it("tells the same bytes with another nodata from those of a resume folder", async () => {
    const output = join(makeFolder(), "f.geojson");
    await model.save(pixels(), output, { shard: "1/2" });
    const other = model.save(pixels({ nodata: 10 }), output, { resume: true });
    expect(await catchErrorText(other)).toMatch(/has since changed/);
  });

  it.skipIf(!program("redis-server"))("has a queue's workers compute, if they can reach the imagery", async () => {
    const { url: queue } = await startRedis();
    startTestCli(["worker", "--queue", queue, "--threads", 1]);
    expect(await model.infer(small, { queue })).toEqual(await model.infer(small));
    expect(await catchErrorText(model.infer(pixels(), { queue }))).toMatch(/cannot reach imagery that is in memory/);
  });
});

describe("features for the caller", () => {
  it("take tags and a summary, also as the model's defaults", async () => {
    const summary = join(makeFolder(), "s.json");
    const own = await loadModel(item, { threads: 1, tags: "building=yes", summary, resume: true });
    onTestFinished(own.close);
    const { features } = await own.infer(small);
    expect(features.map(({ properties }) => properties)).toEqual(Array(4).fill({ building: "yes" }));
    expect(read(summary)).toMatch(/"count": ?4/);
    expect((await model.infer(small, { tags: { a: "b" } })).features[0].properties).toEqual({ a: "b" });
    const raster = join(makeFolder(), "classes.tif");
    expect((await own.save(small, raster)).files).toEqual([raster, summary]);
    expect(await catchErrorText(own.save(small, raster, { tags: "a=b" }))).toMatch(/no output holds features/);
  });

  it("leave no summary of a part, and pass on a failure", async () => {
    const summary = join(makeFolder(), "s.csv");
    for await (const _ of model.features(pixels({ height: 8192 }), { summary })) break;
    expect(await catchErrorText(model.infer("none.tif", { summary }))).toMatch(/^imagery: /);
    expect(existsSync(summary)).toBe(false);
  });

  it.each([
    [{ stac: "i.json" }, /stac needs an output file/],
    [{ resume: true }, /resume needs an output file/],
    [{ summary: true }, /summary is true; expected a file's path/],
    [{ tags: { a: 1 } }, /tags is malformed/],
    [{ tags: "a" }, /`tags` has "a" where key=value/],
  ])("refuse %j", async (options, words) => {
    expect(await catchErrorText(model.infer(small, options))).toMatch(words);
  });
});

describe("check", () => {
  it("gives the command's report", async () => {
    const { stdout } = await runCli(["check", item, small, "--json", "--threads", 1]);
    const { plan, ...printed } = JSON.parse(stdout);
    const report = await check(item, small, { threads: 1 });
    expect(report).toMatchObject({ ...printed, runnable: true, tiles: 1 });
    expect(report.plan).toEqual(plan.map((line) => line.replace("--resolution", "`resolution`")));
  });

  it("reports the faults of an item and of imagery in memory, and does not reject", async () => {
    const parsed = JSON.parse(read(item));
    const options = { model: join(folder, "model.onnx"), threads: 1 };
    expect(await check(parsed, undefined, options)).toMatchObject({ runnable: true, task: "semantic-segmentation" });
    const { runnable, problems } = await check(parsed, pixels({ bands: ["a", "b", "c", "d"] }), options);
    expect(runnable).toBe(false);
    expect(problems[0]).toEqual({
      level: "error",
      where: "imagery",
      message: expect.stringMatching(/^imagery \(in memory\) has 4 bands.*`bands: \[1, 2, 3\]`/),
    });
    expect(await check(join(folder, "none.json"))).toMatchObject({ runnable: false });
  });
});

it("closes a model at the end of an await using, as compilers write it for Node 20", async () => {
  const { code } = transformSync("export default async (load) => { await using model = await load(); return model; }", {
    target: "node20",
  });
  const { default: use } = await import(join(makeFolder({ "use.mjs": code }), "use.mjs"));
  const closed = await use(() => loadModel(item, { threads: 1 }));
  expect(await catchErrorText(closed.infer(small))).toMatch(/^aborted: The model was closed/);
});
