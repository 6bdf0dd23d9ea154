// Folders as the version before the corrections left them: made now, and then rewritten as format 1.
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { packBlock, unpackBlock } from "../../src/cluster/block-provider.js";
import { formatManifest, makeManifest, parseManifest } from "../../src/cluster/manifest.js";
import { makeFolder } from "../support/folders.js";
import { geotiff, squares } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";
import { expectSuccess } from "./support.js";

/** `planned` stands for the digests of a plan that the earlier version made otherwise. */
async function ageFolder(folder, planned) {
  const file = join(folder, "manifest.json");
  const { runId, fingerprint, blocks } = parseManifest(fs.readFileSync(file, "utf8"), file);
  const old = makeManifest({ ...fingerprint, masks: undefined, plan: { ...fingerprint.plan, ...planned } }, blocks, 1);
  fs.writeFileSync(file, formatManifest(old));
  for (const name of fs.readdirSync(join(folder, "blocks-0"))) {
    const [path, block] = [join(folder, "blocks-0", name), Number.parseInt(name, 10)];
    const { ranges, tiles, seconds } = await unpackBlock({ runId, block }, fs.readFileSync(path));
    fs.writeFileSync(path, await packBlock({ runId: old.runId, block }, { ranges, tiles, seconds }));
  }
}

async function oldFolder(files, { model, flags = [], planned, shard = "1/1" } = {}) {
  const cwd = makeFolder(files);
  writeModel(cwd, model);
  const run = (...more) => runCli(["item.json", "in", "--quiet", ...more], { cwd });
  await expectSuccess(run("-o", "out.geojson", "--shard", shard, ...flags));
  await ageFolder(join(cwd, "out.geojson.partial"), planned);
  const resume = (...more) => run("-o", "out.geojson", "--resume", ...more, ...flags);
  async function finishes(...more) {
    const { stderr } = await expectSuccess(resume(...more));
    await expectSuccess(run("-o", "plain.geojson", ...more, ...flags));
    const [resumed, plain] = ["out", "plain"].map((stem) => fs.readFileSync(join(cwd, `${stem}.geojson`), "utf8"));
    expect(resumed).toBe(plain);
    return stderr;
  }
  async function isRefusedFor(reason, ...more) {
    const { status, stderr } = await resume(...more);
    expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  }
  return { cwd, run, finishes, isRefusedFor };
}

const withVoid = (missing) => (x, y) => (x < 8 && y < 8 ? missing : 200);
const stack = (fill, settings, under = "in") =>
  Object.fromEntries(
    ["red", "green", "blue"].map((band) => [
      `${under}/${band}.tif`,
      geotiff({ size: 64, bands: 1, nodata: 0, value: fill(band), ...settings }),
    ]),
  );
const floats = (stored) => ({
  "in/a.tif": geotiff({ size: 64, type: "float32", rgb: true, nodata: "-3.402823e+38", value: withVoid(stored) }),
});
const BY_TILE = { properties: { "mlm:hyperparameters": { "inference.tile_scaling": "standardize" } } };

describe("a folder of format 1 whose plan is the same", () => {
  it.each([
    ["band files that all have the same void", stack(() => withVoid(0))],
    ["the lowest float as nodata", floats(-3.4028234663852886e38)],
    ["scaling by each tile, and no gap", { "in/a.tif": squares() }, BY_TILE],
  ])("finishes with %s", async (_, files, model) => {
    expect(await (await oldFolder(files, { model })).finishes()).toBe("");
  });

  const shape = ["N", 3, 64, 64];
  const givesNaN = onnx({
    inputs: [{ name: "image", shape }],
    outputs: [{ name: "logits", shape }],
    nodes: [
      ["Neg", "image", "negative"],
      ["Sqrt", "negative", "logits"],
    ],
  });

  it.each([
    ["nodata in one of a scene's band files", stack((band) => (band === "red" ? withVoid(0) : 200))],
    ["a float nodata value", floats(-3.402823e38)],
    [
      "missing pixels by the tile's statistics",
      { "in/a.tif": geotiff({ size: 64, nodata: 0, value: withVoid(0) }) },
      BY_TILE,
    ],
    ["NaN", { "in/a.tif": squares() }, { model: givesNaN, classes: ["background", "a", "b"] }],
  ])("is refused for %s", async (reason, files, model) => {
    await (await oldFolder(files, { model })).isRefusedFor(reason);
  });

  it("is refused for imagery that leaves the globe", async () => {
    // Pixels of 500 km on the polar EASE-Grid, whose globe is a disc of 12,742 km.
    const files = {
      "in/a.tif": geotiff({ size: 64, value: 200, epsg: 6931, transform: [5e5, 0, -16e6, 0, -5e5, 16e6] }),
    };
    await (await oldFolder(files)).isRefusedFor("off the globe");
  });

  it("is refused when a mask that it did not record is newer, and else finishes with a warning", async () => {
    const scene = (name, x) => ({
      ...stack(() => 200, { x }, `in/${name}`),
      [`in/${name}/SCL.tif`]: geotiff({ size: 64, bands: 1, x, value: 4 }),
    });
    const open = () => oldFolder({ ...scene("a", 0), ...scene("b", 50) }, { flags: ["--mask", "scl:9"] });
    expect(await (await open()).finishes()).toContain("does not record the files of --mask");
    const changed = await open();
    const later = Date.now() / 1000 + 60;
    fs.utimesSync(join(changed.cwd, "in/a/SCL.tif"), later, later);
    await changed.isRefusedFor("before the mask SCL.tif changed");
  });
});

describe("a folder of format 1 whose plan differs", () => {
  const files = { "in/a.tif": squares() };

  it("is refused with the fault that explains it", async () => {
    const old = await oldFolder(files, { flags: ["--threshold", "0.2"], planned: { decoding: "earlier" } });
    await old.isRefusedFor("did not cut the one class beside the background");
  });

  it("is refused with the user's own change, where there is one", async () => {
    await (await oldFolder(files)).isRefusedFor("the option --threshold was not set", "--threshold", "0.2");
  });

  it("finishes when only a repeated --exclude went unheeded, but not a repeated --classes", async () => {
    const spot = (lon) => JSON.stringify({ type: "Point", coordinates: [lon, 36.14461] });
    const inputs = { ...files, "a.geojson": spot(15.00013), "b.geojson": spot(15.00049) };
    const excluding = await oldFolder(inputs, { flags: ["--exclude", "b.geojson"] });
    await excluding.finishes("--exclude", "a.geojson");
    expect(JSON.parse(fs.readFileSync(join(excluding.cwd, "out.geojson"))).features).toHaveLength(2);
    const choosing = await oldFolder(files, { flags: ["--classes", "bright"] });
    await choosing.isRefusedFor("only the last of a repeated --classes", "--classes", "background");
  });
});

it("finishes a folder of format 1 on the free tile that it was begun with", async () => {
  const cwd = makeFolder();
  fs.cpSync(new URL("../fixtures/resume-v1/free-tile", import.meta.url), cwd, { recursive: true });
  fs.utimesSync(join(cwd, "scene.png"), 1000, 1000);
  const run = (...flags) =>
    expectSuccess(runCli(["item.json", "scene.png", "--src-crs", "EPSG:32633", ...flags], { cwd }));
  const [plain, resumed] = [await run("-o", "plain.geojson"), await run("-o", "out.geojson", "--resume")];
  expect(plain.stderr).toContain("4 tiles of 512 px");
  expect(resumed.stderr).toMatch(/9 tiles of 384 px.*blocks: 1 of/s);
  const count = (name) => JSON.parse(fs.readFileSync(join(cwd, name))).features.length;
  expect([count("out.geojson"), count("plain.geojson")]).toEqual([9, 9]);
});
