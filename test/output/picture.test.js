import { readdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { WGS84 } from "../../src/geo/crs.js";
import { drawLegend } from "../../src/output/picture/legend.js";
import { makeFolder } from "../support/folders.js";
import { CLASSES, makeFeature, makeGrid, makeSchema, square, write } from "./support.js";

const GREY = [128, 128, 128];
/** Red at 28% over the grey. */
const TINTED = [expect.closeTo(163, -0.5), expect.closeTo(92, -0.5), expect.closeTo(92, -0.5)];

/** A chip on the equator, 0.001° a side. */
const chip = (name, west) => ({ name, grid: makeGrid(100, 100, [1e-5, 0, west, 0, -1e-5, 0.001], WGS84) });

/** The picture's size, and its colour at a share of the way across and down the imagery. */
async function look(path, aspect = 1) {
  const { data, info } = await sharp(path).raw().toBuffer({ resolveWithObject: true });
  const at = (across, down) => {
    const pixel = Math.floor((down * info.width) / aspect) * info.width + Math.floor(across * info.width);
    return [...data.subarray(3 * pixel, 3 * pixel + 3)];
  };
  return { ...info, at };
}

describe("a picture", () => {
  it("shows a feature where it is, in its class's colour, with its hole clear", async () => {
    const path = join(makeFolder(), "x.png");
    const feature = { ...makeFeature(), parts: [[square(0.0001, 0.0005, 0.0004), square(0.0003, 0.0007, 0.0001)]] };
    await write({ paths: [path] }, makeSchema({ scenes: [chip("a", 0)] }), [{ features: [feature] }]);
    const { width, height, at } = await look(path);
    expect(width).toBe(1000);
    expect(height).toBeGreaterThan(1040);
    expect([at(0.2, 0.4), at(0.35, 0.25), at(0.2, 0.8)]).toEqual([TINTED, GREY, GREY]);
  });

  it("mosaics scenes by their georeferencing, across the antimeridian too", async () => {
    const path = join(makeFolder(), "x.png");
    const schema = makeSchema({ scenes: [chip("east", -179.999), chip("west", 179.999)] });
    await write({ paths: [path] }, schema, [{ features: [makeFeature(179.99945, 0.00045)] }]);
    const { at } = await look(path, 3);
    expect([at(0.05, 0.5), at(1 / 6, 0.5), at(0.5, 0.5), at(0.9, 0.5)]).toEqual([GREY, TINTED, [20, 24, 31], GREY]);
  });

  it("frames the features on a plain ground when there are no scenes, in their categories' colours", async () => {
    const path = join(makeFolder(), "x.png");
    const categories = [
      { value: "new", name: "new", colour: "00ff00" },
      { value: "gone", name: "gone", colour: "0000ff" },
    ];
    const schema = makeSchema({ model: undefined, scenes: [], symbology: { column: "change", categories } });
    const features = [
      { ...makeFeature(), parts: [[square(179.998, 0, 0.001)]], properties: { change: "gone" } },
      { ...makeFeature(), parts: [], properties: { change: null } },
      { ...makeFeature(), parts: [[square(-179.999, 0.003, 0.001)]], properties: { change: "new" } },
    ];
    await write({ paths: [path] }, schema, [{ features }]);
    const { width, height, at } = await look(path);
    const strongest = (colour) => colour.indexOf(Math.max(...colour));
    expect(height / width).toBeCloseTo(1.08, 1);
    expect([strongest(at(0.85, 0.15)), at(0.15, 0.85)[2] > 80, at(0.5, 0.5)]).toEqual([1, true, [20, 24, 31]]);
  });

  it("is drawn for each scene with {name}", async () => {
    const folder = makeFolder();
    const schema = makeSchema({ scenes: [chip("a", 0), chip("b", 0)] });
    const batches = [{ scene: 1, features: [makeFeature(0.00045, 0.00045)] }];
    await write({ paths: [join(folder, "{name}.png")] }, schema, batches);
    const pictures = await Promise.all(readdirSync(folder).map((name) => look(join(folder, name))));
    expect(pictures.map(({ at }) => at(0.5, 0.5))).toEqual([GREY, TINTED]);
  });

  it("shows values from dark to light, and the imagery where there are none", async () => {
    const path = join(makeFolder(), "x.png");
    const schema = makeSchema({
      scenes: [chip("a", 0)],
      features: undefined,
      raster: { type: "float32", bands: ["m"] },
    });
    const data = new Float32Array(5000).map((_, i) => i % 100);
    await write({ paths: [path] }, schema, [
      { rasters: [{ scene: 0, window: { x: 0, y: 0, width: 100, height: 50 }, data }] },
    ]);
    const { at } = await look(path);
    expect(at(0.01, 0.2)[1]).toBeLessThan(50);
    expect(at(0.99, 0.2)[1]).toBeGreaterThan(190);
    expect(at(0.5, 0.8)).toEqual(GREY);
  });

  it("has a legend with counts and a scale, whose names stay text", () => {
    const entries = [{ name: CLASSES[1].name, colour: [1, 2, 3], count: 12_345 }];
    const { svg } = drawLegend({ title: "</text>\0", gsd: 0.5, entries }, 1000);
    for (const words of ["&lt;b&gt;tree&lt;/b&gt; &amp; &quot;bush&quot;", "&lt;/text&gt; <", ">12,345<", ">50 m<"]) {
      expect(svg).toContain(words);
    }
  });
});
