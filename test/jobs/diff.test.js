import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { DIFF } from "../../src/jobs/compare/diff.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { catchErrorText } from "../support/outcomes.js";
import { compare, path, point, rectangle, square } from "./compare.js";

const diff = (before, after, settings) => compare(DIFF, [before, after], settings);
const listChanges = async (...given) => (await diff(...given)).properties.map(({ change }) => change);

const BEFORE = [square(0, { class: "house" }), square(20, { class: "house" }), square(40, { class: "house" })];
const AFTER = [square(60, { class: "tent" }), square(2, { class: "house" }), square(40, { class: "ruin" })];

describe("a diff of features", () => {
  it("gives the later features in their order and geometry, and then those that are gone", async () => {
    const { properties, features, report } = await diff(BEFORE, AFTER);
    expect(properties).toMatchObject([
      { change: "new", class: "tent", class_before: null, iou: null },
      { change: "kept", class: "house", class_before: null, iou: 0.6667 },
      { change: "changed", class: "ruin", class_before: "house", iou: 1 },
      { change: "gone", class: "house", class_before: null, iou: null },
    ]);
    expect(features[1].geometry.coordinates[0].map(([lon]) => lon)).toContain(10.0002);
    expect(report.counts).toEqual({ new: 1, gone: 1, kept: 1, changed: 1 });
  });

  it("matches one to one, at the IoU that is asked for", async () => {
    expect(await listChanges([square(0)], [square(2), square(1)])).toEqual(["new", "kept"]);
    expect(await listChanges([square(0)], [square(2)], { iou: 0.7 })).toEqual(["new", "gone"]);
  });

  it("pairs the classes of one footprint, in whatever order they come", async () => {
    const labelled = (...names) => names.map((name) => square(0, { class: name }));
    expect(await listChanges(labelled("a", "b"), labelled("b", "a"))).toEqual(["kept", "kept"]);
  });

  it("sees no change where a footprint had no imagery, and says so", async () => {
    const { report, warnings } = await diff(BEFORE, [square(0, { class: null }), ...BEFORE.slice(1)]);
    expect(report.counts).toMatchObject({ kept: 3, changed: 0 });
    expect(warnings).toEqual([expect.stringMatching(/1 kept feature with a class in only one/)]);
  });

  it("sees none with --ignore-class", async () => {
    expect(await listChanges(BEFORE, AFTER, { ignoreClass: true })).toEqual(["new", "kept", "kept", "gone"]);
  });

  it("keeps properties and their types, and renames those whose names it takes", async () => {
    const before = [square(0, { floors: 2, change: "old", ref: 7, area_m2: 5 })];
    const { properties, schema } = await diff(before, [square(20, { floors: 1.5, ref: "7a", ok: true })]);
    expect(properties).toEqual([
      { change: "new", iou: null, floors: 1.5, ref: "7a", ok: true, area_m2: expect.closeTo(12309, 0) },
      { change: "gone", iou: null, floors: 2, change_2: "old", ref: 7, area_m2: 5 },
    ]);
    const types = Object.fromEntries(schema.features.columns.map(({ name, type }) => [name, type]));
    expect(types).toMatchObject({ floors: "number", ref: "string", ok: "boolean", change_2: "string" });
  });

  it("matches each point to the nearest one within the distance", async () => {
    const [before, after] = [[point(0, 0)], [point(0.15, 0), point(0, 0.1)]];
    expect(await listChanges(before, after)).toEqual(["new", "kept"]);
    expect(await listChanges(before, after, { distance: 1 })).toEqual(["new", "new", "gone"]);
  });

  it("matches a point to the polygon around it, and gives a layer of both kinds", async () => {
    const { properties, schema } = await diff([square(0), square(20)], [point(5, 5)]);
    expect([properties.map(({ change }) => change), schema.features.kind]).toEqual([["kept", "gone"], undefined]);
  });

  it("matches lines by the length that they share, whichever way they run", async () => {
    const road = [path([0, 0, 100, 0])];
    const { properties } = await diff(road, [path([75, 0.1, 30, -0.1, 0, 0.1])]);
    expect(properties).toMatchObject([{ change: "kept", iou: expect.closeTo(0.75, 2) }]);
    expect(await listChanges(road, [path([0, 0, 40, 0]), path([50, -50, 50, 50])])).toEqual(["new", "new", "gone"]);
  });

  it("counts the features that have no geometry in a warning", async () => {
    const { report, warnings } = await diff([...BEFORE, { type: "Feature", properties: {}, geometry: null }], BEFORE);
    expect([report.counts.kept, warnings]).toEqual([3, [expect.stringMatching(/1 of the 4 .* no geometry/)]]);
  });

  it("applies the area and the least size after matching, so that neither makes a change", async () => {
    const aoi = [rectangle([6, 0, 100, 10], { plot: "east" })];
    expect((await diff([square(0), square(-30)], [square(2)], { aoi })).properties).toMatchObject([
      { change: "kept", plot: "east" },
    ]);
    const before = [rectangle([0, 0, 8, 10]), rectangle([20, 0, 21, 1])];
    expect(await listChanges(before, [square(0)], { minArea: 11_000 })).toEqual(["kept"]);
  });

  it("sums up each change by zone and class", async () => {
    const folder = makeFolder();
    const summary = join(folder, "summary.json");
    const aoi = [rectangle([0, 0, 35, 10], { plot: "west" }), rectangle([35, 0, 100, 10], { plot: "east" })];
    await diff(BEFORE, AFTER, { aoi, output: { paths: [join(folder, "change.gpkg")], summary } });
    const rows = JSON.parse(readFileSync(summary, "utf8"));
    expect(rows.filter(({ count }) => count > 0)).toMatchObject([
      { plot: "west", change: "gone", class: "house", count: 1, area_m2: expect.closeTo(12309, 0) },
      { plot: "west", change: "kept", class: "house", count: 1 },
      { plot: "east", change: "new", class: "tent", count: 1 },
      { plot: "east", change: "changed", class_before: "house", class: "ruin", count: 1 },
    ]);
    expect(rows).toHaveLength(8);
  });

  it("is empty for two empty results", async () => {
    const folder = makeFolder();
    const paths = ["change.geojson", "change.png", "change.fgb"].map((name) => join(folder, name));
    await diff([], [], { output: { paths, summary: join(folder, "summary.csv") } });
    expect(JSON.parse(readFileSync(paths[0], "utf8")).features).toEqual([]);
  });
});

describe("the picture of a diff", () => {
  const ground = (settings, west = 10) =>
    geotiff({ size: 80, epsg: 4326, transform: [1e-4, 0, west, 0, -1e-4, 0], ...settings });

  /** The colour between the first two squares. */
  async function draw(imagery) {
    const folder = makeFolder({ "ortho.tif": imagery });
    const output = { paths: [join(folder, "change.png")] };
    const { warnings } = await diff(BEFORE, AFTER, { imagery: [join(folder, "ortho.tif")], output });
    const { data } = await sharp(output.paths[0])
      .extract({ left: 230, top: 70, width: 1, height: 1 })
      .raw()
      .toBuffer({ resolveWithObject: true });
    return { colour: [...data], warnings };
  }

  it("is drawn over the imagery, or in grey over one band", async () => {
    expect(await draw(ground({ value: [200, 100, 50] }))).toEqual({ colour: [200, 100, 50], warnings: [] });
    expect((await draw(ground({ bands: 1, value: 90 }))).colour).toEqual([90, 90, 90]);
  });

  it("does without imagery that lies elsewhere, and says so", async () => {
    expect((await draw(ground({}, 11))).warnings).toEqual([expect.stringMatching(/--imagery lies elsewhere/)]);
  });

  it("must be asked for where imagery is given", async () => {
    const settings = { imagery: ["ortho.tif"], output: { paths: [] } };
    expect(await catchErrorText(diff(BEFORE, AFTER, settings))).toMatch(/^option: --imagery .* -o result.png/);
  });
});
