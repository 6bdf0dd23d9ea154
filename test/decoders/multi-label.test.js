import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fromArrayBuffer } from "geotiff";
import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { typeCode, writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";
import { AS_IS, listAreas, makeModel, makeRow, makeScene, run, runToRaster, SIGMOID } from "./support.js";

const classes = ["roof", "panel"];
const MODEL = makeModel(2, SIGMOID, { classes });
/** Neither class, each alone, and both. */
const PIXELS = [
  [-3, -4],
  [3, -3],
  [-3, 3],
  [3, 4],
];
const ROW = makeRow(PIXELS);

const within = (x, y, [left, top, right, bottom]) => x >= left && x < right && y >= top && y < bottom;
/** A roof of 300 by 200 px with a hole of 4 by 4, a panel of 2 by 2 in that hole, and one of 200 by 100 half on the roof. */
const ROOFS = makeScene(
  2,
  (x, y, band) => {
    const roof = within(x, y, [20, 20, 320, 220]) && !within(x, y, [50, 50, 54, 54]);
    const panel = within(x, y, [220, 100, 420, 200]) || within(x, y, [51, 51, 53, 53]);
    return [roof, panel][band] ? 5 : -5;
  },
  { width: 450, height: 260 },
);

describe("channels under a sigmoid, with no background", () => {
  it.each([
    ["the graph's sigmoid", MODEL, {}],
    ["--activation sigmoid", makeModel(2, AS_IS, { classes }), { activation: "sigmoid" }],
    [
      "a cut in the graph",
      makeModel(
        2,
        [
          ["Greater", ["x", "0"], "cut"],
          ["Cast", "cut", "y", { to: typeCode("float32") }],
        ],
        { classes },
      ),
      {},
    ],
    ["a background that has no channel", makeModel(2, SIGMOID, { classes: ["background", ...classes] }), {}],
    ["classes with no names", makeModel(2, SIGMOID, { classes: [] }), {}],
  ])("are each cut on their own, with %s", async (_form, model, options) => {
    expect(await runToRaster(model, ROW, options)).toEqual([0, 0, 1, 0, 0, 1, 1, 1]);
  });

  it("follow --threshold and --classes, and leave gaps as nodata", async () => {
    expect(await runToRaster(MODEL, ROW, { threshold: 0.03 })).toEqual([1, 0, 1, 1, 1, 1, 1, 1]);
    expect(await runToRaster(MODEL, ROW, { classes: ["panel"] })).toEqual([0, 0, 1, 1]);
    const gappy = makeRow(
      [
        [7, 7],
        [3, -3],
      ],
      { nodata: 7 },
    );
    expect(await runToRaster(MODEL, gappy)).toEqual([255, 255, 1, 0]);
    expect(listAreas(await run(MODEL, gappy))).toEqual(["roof 1"]);
  });

  it("compete with --activation softmax, and when they are one score and its complement", async () => {
    expect(await runToRaster(MODEL, ROW, { activation: "softmax" })).toEqual([0, 0, 1, 1]);
    const pair = [
      ["Sigmoid", "x", "p"],
      ["Sub", ["1", "p"], "q"],
      ["Concat", ["q", "p"], "y", { axis: 1 }],
    ];
    expect(await runToRaster(makeModel(1, pair, { classes }), makeRow([[-3], [3]]))).toEqual([0, 1]);
  });

  it.each([{}, { tta: true }, { simplify: 1 }, { regularize: true }])(
    "give whole regions that overlap, across tiles and blocks, with %o",
    async (options) => {
      const result = await run(MODEL, ROOFS, options);
      expect(result.plan.blocks.length).toBeGreaterThan(4);
      expect(listAreas(result).filter((area) => area.length > 7)).toEqual(["panel 20000", "roof 59984"]);
    },
  );

  it("are filled and grown with no regard to another class", async () => {
    expect(listAreas(await run(MODEL, ROOFS, { fillHoles: 20 }))).toEqual(["panel 20000", "panel 4", "roof 60000"]);
    const alone = await Promise.all(classes.map((name) => run(MODEL, ROOFS, { grow: 2, classes: [name] })));
    expect(listAreas(await run(MODEL, ROOFS, { grow: 2 }))).toEqual(alone.flatMap(listAreas).sort());
  });

  it.each([classes, ["panel"]].map((names) => [names]))(
    "are written as named bands, with no palette: %s",
    async (names) => {
      const cwd = makeFolder({ "scene.tif": ROOFS });
      const outputs = ["-o", "out.tif", "-o", "out.png", "--summary", "sums.json", "--classes", names.join()];
      expect(await runCli([writeModel(cwd, MODEL), "scene.tif", ...outputs], { cwd })).toMatchObject({ status: 0 });
      const image = await (await fromArrayBuffer(new Uint8Array(readFileSync(join(cwd, "out.tif"))).buffer)).getImage();
      const counts = (await image.readRasters()).map((band) => band.reduce((sum, value) => sum + value));
      expect(counts).toEqual([59_984, 20_004].slice(-names.length));
      expect(await image.getGDALMetadata(0)).toEqual({ DESCRIPTION: names[0] });
      const sums = JSON.parse(readFileSync(join(cwd, "sums.json"), "utf8"));
      expect(sums.map(({ count }) => count)).toEqual([1, 2].slice(-names.length));
    },
  );

  it("give a classifier's cell every class that it has, or none", async () => {
    const model = makeModel(2, SIGMOID, { classes, task: "classification" });
    const scene = makeScene(2, (x, _y, band) => PIXELS[x >> 6][band], { width: 256 });
    const { features } = await run(model, scene);
    expect(features.map(({ properties }) => properties.class)).toEqual(["roof", "panel", "panel", "roof"]);
    expect(await runToRaster(model, scene)).toEqual([0, 0, 1, 0, 0, 1, 1, 1]);
  });
});
