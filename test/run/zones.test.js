import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { crsFromEpsg } from "../../src/geo/crs.js";
import { loadProjection } from "../../src/geo/project.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { onnx, writeModel } from "../support/onnx.js";
import { runCli } from "../support/run.js";

const utm = await loadProjection(await crsFromEpsg(32633));
/** Square metres on the ground in one of the grid's, on the zone's meridian. */
const SCALE = 1 / 0.9996 ** 2;

/** A plot from metres east and south of the test imagery's corner. */
function plot(properties, ...corners) {
  const [x0, y0, x1, y1] = corners;
  const flat = corners.length === 4 ? [x0, y0, x1, y0, x1, y1, x0, y1] : corners;
  const ring = flat.flatMap((x, i) => (i % 2 ? [] : [utm.toLonLat(500000 + x, 4000000 - flat[i + 1])]));
  return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [[...ring, ring[0]]] } };
}

const collection = (features) => JSON.stringify({ type: "FeatureCollection", features });
const within = (x, y, [x0, y0, x1, y1]) => x >= x0 && x < x1 && y >= y0 && y < y1;
const brightIn =
  (...boxes) =>
  (x, y) =>
    boxes.some((box) => within(x, y, box)) ? 255 : 9;
const metres = (area) => expect.closeTo(area * SCALE, -Math.log10(area * 1e-3));

/** `run` gives the summary's rows, the features' properties and the warnings. */
function prepare(files, plots, model) {
  const cwd = makeFolder({ ...files, "plots.geojson": collection(plots ?? []) });
  writeModel(cwd, model);
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const args = ["item.json", ...Object.keys(files), ...(plots ? ["--aoi", "plots.geojson"] : []), "--threads", 1];
  async function start(...flags) {
    const { status, stderr } = await runCli([...args, "-o", "out.geojson", ...flags], { cwd });
    expect(status, stderr).toBe(0);
    return stderr;
  }
  async function run(...flags) {
    const stderr = await start("--summary", "out.json", ...flags);
    const features = JSON.parse(read("out.geojson")).features.map(({ properties }) => properties);
    return { rows: JSON.parse(read("out.json")), features, stderr, warnings: stderr.match(/^warning:.*/gm) ?? [] };
  }
  return { cwd, read, start, run };
}

const pick = (rows, ...names) => rows.map((row) => names.map((name) => row[name]));

describe("a region's area in a summary", () => {
  const scene = { "a.tif": geotiff({ size: 128, value: brightIn([40, 10, 70, 20], [95, 40, 125, 50]) }) };
  const plots = [plot({}, 0, 0, 50, 100), plot({}, 50, 0, 100, 100), plot({}, 45, 0, 60, 100)];

  it("is the part inside each plot, whichever has the feature, if any", async () => {
    const { rows, features, warnings } = await prepare(scene, plots).run();
    expect(pick(features, "area_m2")).toEqual([[metres(300)]]);
    expect(pick(rows, "count", "area_m2", "aoi_area_m2", "covered")).toEqual([
      [0, metres(100), metres(5000), 1],
      [1, metres(250), metres(5000), 1],
      [0, metres(150), metres(1500), 1],
    ]);
    expect(warnings).toEqual([]);
  });

  it("leaves out what --exclude and --min-area drop", async () => {
    const { cwd, run } = prepare(scene, plots);
    writeFileSync(join(cwd, "mapped.geojson"), collection([plot({}, 65, 0, 80, 15)]));
    expect(pick((await run("--exclude", "mapped.geojson")).rows, "area_m2")).toEqual([[0], [metres(50)], [0]]);
    expect(pick((await run("--min-area", 400)).rows, "area_m2")).toEqual([[0], [0], [0]]);
  });

  it("comes with a feature for each plot where the region is over 150 m across", async () => {
    const coarse = { "a.tif": geotiff({ size: 64, pixel: 10, value: brightIn([10, 10, 26, 12], [10, 20, 24, 22]) }) };
    const { run } = prepare(coarse, [plot({}, 0, 0, 120, 600), plot({}, 120, 0, 600, 600)]);
    const { rows, features } = await run();
    expect(features.map(({ area_m2 }) => area_m2).sort((a, b) => a - b)).toEqual([400, 2800, 2800].map(metres));
    expect(pick(rows, "count", "area_m2")).toEqual([
      [1, metres(800)],
      [2, metres(5200)],
    ]);
    const { rows: large } = await run("--min-area", 1000);
    expect(pick(large, "count", "area_m2")[0]).toEqual([0, metres(800)]);
  });

  it("is that of the features with --clip, which are counted in each plot", async () => {
    const { run } = prepare(scene, plots);
    const { rows, features } = await run("--clip");
    expect(
      pick(features, "area_m2")
        .flat()
        .sort((a, b) => a - b),
    ).toEqual([50, 100, 150, 200].map(metres));
    expect(pick(rows, "count", "area_m2")).toEqual([
      [1, metres(100)],
      [2, metres(250)],
      [1, metres(150)],
    ]);
    expect(pick((await run("--clip", "--min-area", 60)).rows, "count", "area_m2")[1]).toEqual([1, metres(200)]);
  });

  it("is cut so for a classifier's cells too", async () => {
    const model = onnx({
      inputs: [{ name: "image", shape: ["N", 3, 64, 64] }],
      outputs: [{ name: "logits", shape: ["N", 3] }],
      nodes: [
        ["GlobalAveragePool", "image", "mean"],
        ["Flatten", "mean", "logits"],
      ],
    });
    const settings = { model, task: "classification", classes: ["red", "green", "blue"] };
    settings.output = { result: { shape: [-1, 3], dim_order: ["batch", "class"], data_type: "float32" } };
    const red = geotiff({ size: 128, nodata: 0, value: (_x, y, band) => (y < 10 ? 0 : band === 0 ? 200 : 9) });
    const { run } = prepare({ "a.tif": red }, [plot({}, 20, 0, 70, 40)], settings);
    const { rows } = await run("--resolution", 1);
    expect(pick(rows, "class", "count", "area_m2", "covered")[0]).toEqual(["red", 1, metres(2000), 0.75]);
    const { features } = await run("--resolution", 1, "--clip");
    expect(pick(features, "area_m2").flat()).toEqual([44 * 40, 6 * 40].map(metres));
  });
});

describe("what --exclude drops", () => {
  const houses = [10, 30, 50, 70].map((x) => [x, 10, x + 10, 20]);
  const scene = { "a.tif": geotiff({ size: 128, value: brightIn(...houses, [10, 40, 12, 42]) }) };
  // A tenth of the first house, and all of the second, the fourth and the shed.
  const mapped = [plot({}, 19, 0, 45, 25), plot({}, 65, 0, 85, 25), plot({}, 0, 30, 20, 50)];

  it.each([
    [[], 1, 4],
    [["--max-overlap", 0.2], 2, 3],
    [["--min-area", 10], 1, 3],
    [["--aoi", "west.geojson", "--summary", "out.csv"], 1, 3],
    [["--aoi", "west.geojson", "--clip"], 1, 4],
  ])("is counted, if it would be written otherwise: %j", async (flags, features, excluded) => {
    const { cwd } = prepare(scene);
    writeFileSync(join(cwd, "mapped.geojson"), collection(mapped));
    writeFileSync(join(cwd, "west.geojson"), collection([plot({}, 0, 0, 34, 99), plot({}, 34, 0, 72, 99)]));
    const args = ["item.json", "a.tif", "--exclude", "mapped.geojson", "-o", "out.geojson", "--threads", 1, ...flags];
    expect(JSON.parse((await runCli([...args, "--json"], { cwd })).stdout)).toMatchObject({ features, excluded });
    const { stderr } = await runCli(args, { cwd });
    expect(stderr).toContain(`(${excluded} others dropped by --exclude)`);
  });

  it("is counted by the workers too, where results are dense", async () => {
    // 360,000 squares of one pixel, of which the last 100 rows are mapped.
    const { cwd } = prepare({ "a.tif": geotiff({ size: 1200, value: (x, y) => (x % 2 || y % 2 ? 9 : 255) }) });
    writeFileSync(join(cwd, "mapped.geojson"), collection([plot({}, -9, 999.5, 1300, 1300)]));
    const args = ["item.json", "a.tif", "--exclude", "mapped.geojson", "-o", "out.csv", "--json", "--threads", 2];
    expect(JSON.parse((await runCli(args, { cwd })).stdout)).toMatchObject({ features: 300_000, excluded: 60_000 });
  });

  it("is not decided by points with --max-overlap, and a warning says so", async () => {
    const { cwd, run } = prepare(scene);
    const node = { type: "Point", coordinates: utm.toLonLat(500015, 4000000 - 15) };
    writeFileSync(join(cwd, "mapped.geojson"), JSON.stringify(node));
    const { features, warnings } = await run("--exclude", "mapped.geojson", "--max-overlap", 0.2);
    expect([features.length, warnings]).toEqual([5, [expect.stringMatching(/lines or points in 1 feature/)]]);
  });
});

it.each([
  [["--clip"], /--clip .* none was given.*--aoi/s],
  [["--max-overlap", 0.2], /there is no --exclude/],
  [["--min-area", 20, "--max-area", 10], /--max-area 10 is under --min-area 20/],
])("%j is refused with its remedy", async (flags, expected) => {
  const { cwd } = prepare({ "a.tif": geotiff() });
  const { status, stderr } = await runCli(["item.json", "a.tif", "--threads", 1, ...flags], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(expected)]);
});

describe("the share of a plot that had pixels", () => {
  const holed = (x, y) => (x + y < 100 || within(x, y, [130, 20, 150, 40]) ? 0 : 9);
  const scene = { "a.tif": geotiff({ width: 200, height: 120, nodata: 0, value: holed }) };
  const plots = [
    plot({ name: "collar" }, 0, 0, 100, 100),
    plot({ name: "triangle" }, 120, 10, 160, 10, 160, 50),
    plot({ name: "edge" }, 180, 60, 260, 100),
    plot({ name: "under a pixel" }, 149.75, 30.2, 150.5, 30.6),
    plot({ name: "in the hole" }, 132, 22, 140, 30),
    plot({ name: "next door" }, 199.99, 0, 300, 50),
    plot({ name: "far" }, 5000, 0, 5100, 100),
  ];
  const expected = [
    [0, 0.495],
    [0, 0.75],
    [0, 0.25],
    [0, expect.closeTo(2 / 3, 2)],
    [null, 0],
    [null, 0],
    [null, 0],
  ];

  it("leaves out nodata, and a plot with none has no counts", async () => {
    const { rows, warnings } = await prepare(scene, plots).run();
    expect(pick(rows, "count", "covered")).toEqual(expected);
    expect(rows[6]).toMatchObject({ area_m2: null, aoi_area_m2: metres(10000) });
    expect(warnings).toEqual([expect.stringMatching(/3 plots of 7 had no imagery.*aoi 5, 6, 7/)]);
  });

  it("is read again for stored blocks that do not record it", async () => {
    const { start, run } = prepare(scene, plots);
    await start("--shard", "1/1");
    const { rows, stderr } = await run("--resume");
    expect(stderr).toMatch(/blocks: (\d+) of \1 block/);
    expect(pick(rows, "count", "covered")).toEqual(expected);
  });

  it("is the same where the imagery is resampled", async () => {
    const { rows } = await prepare(scene, plots).run("--resolution", 0.5);
    expect(pick(rows, "covered").flat().slice(0, 3)).toEqual([0.495, 0.75, 0.25].map((v) => expect.closeTo(v, 1.5)));
  });

  it("leaves out the gaps of a mosaic, and adds up scenes that lie side by side or hide each other", async () => {
    const files = {
      "a.tif": geotiff({ size: 64 }),
      "b.tif": geotiff({ size: 64, x: 128 }),
      "c.tif": geotiff({ size: 32, pixel: 2, x: 160 }),
    };
    const { rows } = await prepare(files, [plot({}, 0, 0, 256, 60)]).run("--resolution", "native");
    expect(pick(rows, "source", "covered")).toEqual([[undefined, 0.625]]);
  });

  it("leaves out what is beyond --bbox", async () => {
    const [east] = utm.toLonLat(500170, 4000000 - 80);
    const { rows } = await prepare(scene, [plot({}, 160, 60, 200, 100)]).run("--bbox", `14,30,${east},40`);
    expect(pick(rows, "aoi_area_m2", "covered")).toEqual([[metres(1600), 0.25]]);
  });

  it("counts the ground of a plot that crosses itself once", async () => {
    const { rows } = await prepare(scene, [plot({}, 160, 60, 240, 100, 240, 60, 160, 100)]).run();
    expect(pick(rows, "aoi_area_m2", "covered")).toEqual([[metres(1600), 0.5]]);
  });
});

describe("scenes that cover the same ground", () => {
  const dates = {
    "june.tif": geotiff({ size: 64, nodata: 0, value: brightIn([10, 10, 20, 20]) }),
    "july.tif": geotiff({ size: 64, nodata: 0, value: (x, y) => (x >= 40 ? 0 : brightIn([10, 10, 30, 20])(x, y)) }),
  };

  it("have a row each", async () => {
    const { rows } = await prepare(dates).run();
    expect(rows).toEqual([
      { source: "june", class: "bright", class_value: 1, count: 1, area_m2: metres(100) },
      { source: "july", class: "bright", class_value: 1, count: 1, area_m2: metres(200) },
    ]);
  });

  it("have a row each for every plot that they reach, with their own coverage", async () => {
    const plots = [plot({ source: "cadastre" }, 0, 0, 50, 50), plot({}, 50, 0, 60, 50), plot({}, 900, 0, 950, 50)];
    const { rows } = await prepare(dates, plots).run();
    expect(pick(rows, "aoi", "source_2", "source", "count", "covered")).toEqual([
      [1, "cadastre", "june", 1, 1],
      [1, "cadastre", "july", 1, 0.8],
      [2, null, "june", 0, 1],
      [2, null, "july", null, 0],
      [3, null, null, null, 0],
    ]);
  });
});

describe("plots", () => {
  const scene = { "a.tif": geotiff({ size: 64, value: brightIn([10, 10, 20, 20], [40, 10, 50, 20]) }) };

  it("keep a property that has one of our names, and one that has the name which that would get", async () => {
    const theirs = { class: "farm", class_2: "arable", area_m2: 7, source: "cadastre", covered: true };
    const { rows, features } = await prepare(scene, [plot(theirs, 0, 0, 30, 30)]).run();
    const kept = { class: "bright", class_3: "farm", class_2: "arable", area_m2: metres(100), area_m2_2: 7 };
    expect(features).toMatchObject([{ ...kept, source: "a", source_2: "cadastre", covered: true }]);
    expect(rows).toMatchObject([{ ...kept, source: "cadastre", covered: 1, covered_2: true }]);
  });

  it("of several files are numbered on", async () => {
    const { cwd, run } = prepare(scene, [plot({ farm: "a" }, 0, 0, 30, 30)]);
    writeFileSync(join(cwd, "more.geojson"), collection([plot({ field: "b" }, 30, 0, 60, 30)]));
    const { rows } = await run("--aoi", "more.geojson");
    expect(pick(rows, "aoi", "farm", "field", "count")).toEqual([
      [1, "a", null, 1],
      [2, null, "b", 1],
    ]);
  });
});
