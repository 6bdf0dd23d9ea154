import { describe, expect, it } from "vitest";
import { makeNoise } from "../support/bytes.js";
import { geotiff } from "../support/images.js";
import { makeItem, thresholdModel } from "../support/onnx.js";
import { sendFile, serve } from "../support/servers.js";
import { BRIGHT, CAN_CAP, expectRefusal, makeJobFolder, readFolder, runCapped } from "./support.js";

const RUN = ["item.json", "scene.tif"];
const VALUES = makeNoise(200 * 200);
const SPECKLE = geotiff({ size: 200, value: (x, y) => VALUES[200 * y + x] });
/** No file may grow past 2 kB, which stands for a full disk on any machine and for any user. */
const FULL = { caps: ["-f 4"] };

/** Runs a job that must fail, and leave its folder as it was, but for what it learnt of the model's graph. */
async function expectUntouched(cwd, args, words, status, settings) {
  const before = readFolder(cwd);
  expectRefusal(await runCapped(cwd, args, settings), words, status);
  const after = Object.entries(readFolder(cwd)).filter(([path]) => !path.startsWith("cache/v1/rewrites/"));
  expect(Object.fromEntries(after)).toEqual(before);
}

async function jobWithRemoteModel(files) {
  const model = thresholdModel({ metadata: { note: "x".repeat(10_000) } });
  const { url } = await serve((request, response) => sendFile(request, response, model));
  return makeJobFolder({ files: { ...files, "item.json": JSON.stringify(makeItem(model, { asset: { href: url } })) } });
}

describe.skipIf(!CAN_CAP)("a full disk", () => {
  it.each(["geojson", "fgb", "parquet", "gpkg", "tif", "png"])("leaves an earlier .%s as it was", async (format) => {
    const cwd = makeJobFolder({ files: { "scene.tif": SPECKLE, [`out.${format}`]: "earlier" } });
    await expectUntouched(cwd, [...RUN, "-o", `out.${format}`], `out\\.${format}`, 1, FULL);
  });

  it("replaces none of several outputs, though one of them fits", async () => {
    const cwd = makeJobFolder({ files: { "scene.tif": SPECKLE, "sums.csv": "earlier" } });
    await expectUntouched(cwd, [...RUN, "--summary", "sums.csv", "-o", "out.fgb"], /out\.fgb/, 1, FULL);
  });

  it("leaves no part of a model in the cache", async () => {
    await expectUntouched(await jobWithRemoteModel(), RUN, /MLM_INFER_CACHE/, 1, FULL);
  });
});

// A file in a folder's place stops root too, as a mode does not.
describe.skipIf(!CAN_CAP)("a folder that cannot be written", () => {
  it("is named when it is the cache", async () => {
    await expectUntouched(await jobWithRemoteModel({ cache: "" }), RUN, /MLM_INFER_CACHE/, 1);
  });

  it("does not matter when it is the cache and the model is local", async () => {
    expect((await runCapped(makeJobFolder({ files: { cache: "" } }), RUN)).status).toBe(0);
  });

  it("is named when it is an output's", async () => {
    await expectUntouched(makeJobFolder({ files: { out: "" } }), [...RUN, "-o", "out/a.geojson"], /out/, 2);
  });
});

describe.skipIf(!CAN_CAP)("an output that is also an input", () => {
  const scene = JSON.stringify({ type: "Feature", assets: { visual: { href: "scene.tif" } } });
  const area = JSON.stringify({
    type: "Polygon",
    coordinates: [
      [
        [14, 36],
        [16, 36],
        [15, 37],
        [14, 36],
      ],
    ],
  });
  const files = { "chips/a.tif": BRIGHT, "scene.json": scene, "area.geojson": area };

  it.each([
    ["a file in a folder of imagery", ["item.json", "chips", "-o", "chips/a.tif"]],
    ["a file that {name} comes to", ["item.json", "chips", "-o", "chips/{name}.tif"]],
    ["a STAC item's asset", ["item.json", "scene.json", "-o", "scene.tif"]],
    ["the model's item", [...RUN, "-o", "out.geojson", "--stac", "item.json"]],
    ["the area", [...RUN, "--aoi", "area.geojson", "-o", "area.geojson"]],
    ["what is excluded", [...RUN, "--exclude", "area.geojson", "-o", "area.geojson"]],
  ])("is refused when it is %s", async (_, args) => {
    await expectUntouched(makeJobFolder({ files }), args, /input/, 2);
  });
});
