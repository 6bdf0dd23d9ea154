import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { generateScene } from "../../src/bench/scene.js";
import { makeFolder } from "../support/folders.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

/** Sharp in its brightness, and smooth in its colour, as a photograph is. */
const paint = (x, y, band) => 60 + 80 * (((x + 2 * y) >> 2) % 2) + 20 * band + 15 * Math.sin((x - band * y) / 20);

async function writeJpeg({ width = 96, height = 70, grey, append = (file) => file, ...options } = {}) {
  const pixels = new Uint8Array(width * height * 3).map((_, at) =>
    paint(Math.floor(at / 3) % width, Math.floor(at / 3 / width), at % 3),
  );
  const image = sharp(pixels, { raw: { width, height, channels: 3 } }).toColourspace(grey ? "b-w" : "srgb");
  const folder = makeFolder({ "a.jgw": "1\n0\n0\n-1\n500000.5\n3999999.5\n" });
  writeFileSync(join(folder, "a.jpg"), append(await image.jpeg(options).toBuffer()));
  return join(folder, "a.jpg");
}

/** What an identity model is fed, with the option and without. */
async function readBothWays(image, options, bands = ["red", "green", "blue"]) {
  const item = writeModel(makeFolder(), { task: "regression", bands, size: 32, input: { value_scaling: null } });
  const read = async (halveJpeg) =>
    (await runModel(item, image, { srcCrs: "EPSG:32631", resolution: 2, halveJpeg, ...options }, { raster: true }))
      .raster;
  return [await read(true), await read(false)];
}

function expectClose([halved, exact]) {
  const errors = halved.map((value, i) => Math.abs(value - exact[i]));
  expect(halved.length).toBe(exact.length);
  expect(halved).not.toEqual(exact);
  expect(errors.reduce((a, b) => a + b) / errors.length).toBeLessThan(0.8);
}

describe("decoding JPEG at half size", () => {
  it.each([
    ["4:2:0", { chromaSubsampling: "4:2:0" }],
    ["4:4:4", { chromaSubsampling: "4:4:4" }],
    ["progressive", { progressive: true }],
  ])("gives about the means of a %s file's pixels", async (_, options) => {
    expectClose(await readBothWays(await writeJpeg(options)));
  });

  it("does so for grey", async () => {
    expectClose(await readBothWays(await writeJpeg({ grey: true }), { bands: [1] }, ["pan"]));
  });

  it("does so for the tiles of a TIFF, and shrinks further from there", async () => {
    const scene = await generateScene(join(makeFolder(), "scene.tif"), { across: 2, metres: 1 });
    expectClose(await readBothWays(scene, { resolution: 8 }));
  });

  it("keeps a mask that is appended to the file", async () => {
    function append(file) {
      // Each row has 48 missing pixels, and then 48 present.
      const bits = new Uint8Array((96 / 8) * 70).map((_, at) => (at % 12 < 6 ? 0 : 255));
      return Buffer.concat([file, deflateSync(bits), new Uint8Array(Uint32Array.of(file.length).buffer)]);
    }
    const [halved, exact] = await readBothWays(await writeJpeg({ append }));
    expect(Array.from(halved, Number.isNaN)).toEqual(Array.from(exact, Number.isNaN));
    expect(halved.filter(Number.isNaN)).toHaveLength(halved.length / 2);
  });

  it.each([
    ["an odd size", { width: 95 }, {}],
    ["a nodata value", {}, { nodata: 0 }],
    ["imagery that is shrunk less", {}, { resolution: 1.5 }],
  ])("changes nothing for %s", async (_, file, options) => {
    const [halved, exact] = await readBothWays(await writeJpeg(file), options);
    expect(halved).toEqual(exact);
  });
});
