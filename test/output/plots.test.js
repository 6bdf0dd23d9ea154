import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { WGS84 } from "../../src/geo/crs.js";
import { boxesIntersect } from "../../src/geometry/plane.js";
import { createSymbology } from "../../src/output/picture/symbology.js";
import { createPictureView } from "../../src/output/picture/view.js";
import { nameZones } from "../../src/output/picture/zone-names.js";
import { trackZones } from "../../src/output/picture/zones.js";
import { makeFolder } from "../support/folders.js";
import { makeFeature, makeGrid, makeSchema, square, write } from "./support.js";

/** On the equator, 0.001° a side. */
const GRID = makeGrid(100, 100, [1e-5, 0, 0, 0, -1e-5, 0.001], WGS84);

/** Plots in rows and columns from the south-west corner. */
function makePlots(across, count = across ** 2) {
  const side = 0.001 / across;
  const zones = Array.from({ length: count }, (_, i) => ({ name: `Plot ${i + 1}` }));
  return { zones, zoneRings: zones.map((_, i) => [square((i % across) * side, Math.floor(i / across) * side, side)]) };
}

/** The words of each label, and its box. `features` are the arguments of `add`. */
async function label(plots, features = [], { imagery, scenes = 1 } = {}) {
  const zones = trackZones(makeSchema(plots), await createPictureView(Array(scenes).fill(GRID)), scenes > 1);
  for (const feature of features) zones.add(...feature);
  const { svg, notes } = zones.draw(imagery, true);
  const labels = svg.split("<rect").slice(1);
  const texts = labels.map((text) =>
    text
      .match(/<text.*?<\/text>/g)
      .map((line) => line.replace(/<.*?>/g, ""))
      .join(": "),
  );
  const boxes = labels.map((text) => {
    const [x, y, width, height] = text.match(/"[\d.e-]+"/g).map((number) => Number(JSON.parse(number)));
    return [x, y, x + width, y + height];
  });
  return { texts, boxes, notes };
}

describe("a plot's label", () => {
  it("has its count, or one for each class or overlapping scene", async () => {
    const [red, blue] = ["#ff0000", "#0000ff"];
    const plots = makePlots(2, 2);
    expect(
      (
        await label(plots, [
          [0, 0, red],
          [0, 0, red],
        ])
      ).texts,
    ).toEqual(["Plot 1: 2", "Plot 2: 0"]);
    const mixed = [
      [0, 0, red],
      [0, 1, blue],
      [0, 1, blue],
      [1, 1, red],
    ];
    expect((await label(plots, mixed)).texts).toEqual(["Plot 1: ● 1 ● 2", "Plot 2: ● 1"]);
    expect((await label(plots, mixed, { scenes: 2 })).texts).toEqual(["Plot 1: 1 / 2", "Plot 2: 0 / 1"]);
  });

  it("claims no zero where there is no imagery", async () => {
    const imagery = new Uint8ClampedArray(4e6).map((_, i) => (i % 4000 < 1600 ? 255 : 0));
    const { zones, zoneRings } = makePlots(2, 2);
    const plots = { zones: [...zones, { name: "Far" }], zoneRings: [...zoneRings, [square(1, 1, 0.1)]] };
    const { texts, notes } = await label(plots, [], { imagery });
    expect(texts).toEqual(["Plot 1: 0", "Plot 2: no imagery"]);
    expect(notes).toContain("Beyond the imagery: 1 plot (Far).");
  });

  it("keeps markup as text", async () => {
    const plots = { ...makePlots(1), zones: [{ name: "<b>Été</b> & co" }] };
    expect((await label(plots)).texts).toEqual(["&lt;b&gt;Été&lt;/b&gt; &amp; co: 0"]);
  });

  it("covers no other, where plots coincide too", async () => {
    const plots = { ...makePlots(3), zoneRings: Array(9).fill([square(0.0002, 0.0002, 0.0005)]) };
    const { boxes } = await label(plots);
    expect(boxes).toHaveLength(9);
    expect(boxes.filter((box) => boxes.some((other) => other !== box && boxesIntersect(box, other)))).toEqual([]);
  });

  it("loses its name and then its count as plots get smaller, and the legend says so", async () => {
    const [small, tiny] = [await label(makePlots(30)), await label(makePlots(100))];
    expect([small.texts, tiny.texts]).toEqual([Array(900).fill("0"), []]);
    expect(small.notes).toContain("There is no room for the names of 900 plots.");
  });
});

it.each([
  [
    [
      { id: 1, owner: "Ann", Name: "North" },
      { id: 2, owner: "Bo", Name: "South" },
    ],
    ["North", "South"],
  ],
  [
    [
      { name: "Farm", parcel_no: 2n ** 60n },
      { name: "Farm", parcel_no: 7 },
    ],
    ["1152921504606846976", "7"],
  ],
  [
    [{ crop: "rye" }, { crop: "oats" }, { crop: null }],
    ["rye", "oats", "#3"],
  ],
  [
    [
      { area: 12, crop: "rye" },
      { area: 14, crop: "rye" },
    ],
    ["#1", "#2"],
  ],
])("plots are named by a property that tells them apart (%#)", (zones, names) => {
  expect(nameZones(zones)).toEqual(names);
});

it("a picture has the plots' outlines", async () => {
  const path = join(makeFolder(), "x.png");
  await write({ paths: [path] }, makeSchema({ scenes: [{ name: "a", grid: GRID }], ...makePlots(2, 1) }), []);
  const { data, info } = await sharp(path).raw().toBuffer({ resolveWithObject: true });
  const red = (x, y) => data[3 * (y * info.width + x)];
  expect([red(496, 750) > 200 || red(499, 750) > 200 || red(500, 750) > 200, red(500, 250)]).toEqual([true, 128]);
});

describe("the answers for given features", () => {
  const answered = (properties) => ({ ...makeFeature(), properties });

  it("go from dark to light by their mean, and are counted where there is none", () => {
    const features = [3, 9, null].map((mean) => answered({ mean, class_value: 1 }));
    const symbology = createSymbology(makeSchema({ answer: "mean" }), features);
    expect(features.map(symbology.add)).toEqual([
      [68, 1, 84],
      [253, 231, 37],
      [190, 196, 205],
    ]);
    expect(symbology.describe()).toMatchObject({ ramp: { range: [3, 9] }, entries: [{ name: "no answer", count: 1 }] });
  });

  it("are shown over only the imagery around them", async () => {
    const grounds = [];
    const render = async (_, { width, height }, ground) =>
      grounds.push(ground) && new Uint8ClampedArray(4 * width * height);
    const schema = makeSchema({ answer: "class", scenes: [{ name: "a", grid: { ...GRID, width: 1e4, height: 1e4 } }] });
    await write({ paths: [join(makeFolder(), "x.png")] }, schema, [{ features: [makeFeature(0.05, -0.05)] }], render);
    expect(grounds).toHaveLength(1);
    expect(grounds[0].width).toBeLessThan(100);
    expect(grounds[0].transform[2]).toBeCloseTo(0.05, 2);
  });
});
