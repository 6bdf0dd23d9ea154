import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { bandFile, geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

const scene = (more) => geotiff({ size: 64, ...more });
const inset = (more) => geotiff({ size: 32, x: 16, y: 16, ...more });
/** Around the first 64 m square, and far from one that lies 5 km east of it. */
const BBOX = [14.999, 36.14, 15.002, 36.146];

/** The warnings about unused imagery, when each file is named, or else `args` are. */
async function warningsOf(files, { args = Object.keys(files), model, ...options } = {}) {
  const root = makeFolder(files);
  const imagery = args.map((name) => join(root, name));
  const { warnings } = await runModel(writeModel(makeFolder(), model), imagery, { threads: 1, ...options });
  return warnings.filter((warning) => warning.includes("no pixel")).map((warning) => warning.replaceAll(root, ""));
}

describe("imagery that gives no pixel gets a warning", () => {
  const HIDDEN = [
    expect.stringMatching(/^.post\.tif gives no pixel to the result\. Earlier files cover all that area\./),
  ];

  it.each([
    ["under an earlier file", { "pre.tif": scene(), "post.tif": inset() }],
    ["under one on another grid", { "pre.tif": scene(), "post.tif": inset({ pixel: 0.7 }) }],
    ["under two", { "a.tif": scene({ width: 32 }), "b.tif": scene({ width: 32, x: 32 }), "post.tif": inset() }],
    [
      "under one whose gaps it shares",
      {
        "pre.tif": scene({ nodata: 0, value: (x) => (x === 20 ? 0 : 1) }),
        "post.tif": inset({ nodata: 0, value: (x) => (x === 4 ? 0 : 1) }),
      },
    ],
  ])("%s", async (_, files) => {
    expect(await warningsOf(files)).toEqual(HIDDEN);
  });

  it("under another file of its folder", async () => {
    expect(await warningsOf({ "a.tif": scene(), "post.tif": inset() }, { args: ["."] })).toEqual(HIDDEN);
  });

  it("when all its pixels are missing", async () => {
    const files = { "a.tif": scene(), "void.tif": scene({ x: 5000, nodata: 1 }) };
    const blank = [expect.stringMatching(/^.void\.tif gives.*nodata/)];
    expect(await warningsOf(files)).toEqual(blank);
    expect(await warningsOf(files, { args: ["void.tif"] })).toEqual(blank);
    expect(await warningsOf(files, { args: ["."] })).toEqual([]);
  });

  it("outside the area", async () => {
    const files = { "a.tif": scene(), "far.tif": scene({ x: 5000 }) };
    expect(await warningsOf(files, { bbox: BBOX })).toEqual([
      expect.stringMatching(/^.far\.tif gives.*outside --bbox/),
    ]);
    expect(await warningsOf(files, { bbox: BBOX, args: ["."] })).toEqual([]);
  });
});

describe("no such warning is given for a file", () => {
  const holed = scene({ nodata: 0, value: (x, y) => (x === 30 && y === 30 ? 0 : 1) });

  it.each([
    ["that shows through one pixel of nodata", { "pre.tif": holed, "post.tif": inset() }],
    ["on another grid that does", { "pre.tif": holed, "post.tif": inset({ pixel: 0.7 }) }],
    ["that reaches past the earlier one", { "pre.tif": scene(), "post.tif": inset({ x: 33 }) }],
    ["with the same footprint, which is a scene of its own", { "pre.tif": scene(), "post.tif": scene() }],
  ])("%s", async (_, files) => {
    expect(await warningsOf(files)).toEqual([]);
  });

  it("that holds one of the bands, or the mask", async () => {
    const files = { "B04.tif": bandFile(4), "B11.tif": bandFile(4, { size: 4, pixel: 2 }), "SCL.tif": bandFile(4) };
    expect(await warningsOf(files, { model: { bands: ["B04", "B11"] }, mask: "scl:3" })).toEqual([]);
  });
});

it("reads a model's band numbers by the platform in its item", async () => {
  const root = makeFolder({ "LC08_B3.tif": bandFile(3), "LC08_B4.tif": bandFile(4), "LC08_B5.tif": bandFile(5) });
  const settings = { bands: ["B4", "B3"], properties: { platform: "landsat-7" } };
  const { plan } = await runModel(writeModel(makeFolder(), settings), root, { threads: 1 });
  expect(plan.scenes[0].scene.bands.map(({ label }) => label)).toEqual(["LC08_B5.tif", "LC08_B4.tif"]);
});
