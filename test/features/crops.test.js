import { describe, expect, it } from "vitest";
import { sumTiles } from "../../src/plan/plan.js";
import { KINDS } from "../cluster/kinds.js";
import { boxAt, collect, colourClassifier, lineAt, mirrorEmbedder, pointAt } from "../support/given.js";
import { geotiff } from "../support/images.js";
import { onnx } from "../support/onnx.js";
import { answer, refusal } from "./support.js";

const texture = (x, y) => (x * 37 + y * y * 11 + x * y) % 251;
const TEXTURED = geotiff({ width: 200, height: 140, value: texture });
/** Red, green and blue thirds, and then nodata. */
const THIRDS = geotiff({
  width: 200,
  height: 100,
  nodata: 0,
  value: (x, _, band) => (x >= 150 ? 0 : Math.floor(x / 50) === band ? 204 : 51),
});
const [RED, GREEN, BLUE] = [10, 60, 110].map((x) => [x, 10, x + 20, 30]);

const listPixels = (size, value) =>
  Array.from({ length: size * size }, (_, i) => value(i % size, Math.floor(i / size)));
const closeTo = (values) => values.map((value) => expect.closeTo(value, 2));

/** OpenCV's INTER_LINEAR of the pixels that are cut out: those beyond the box play no part. */
function resizeLinearly([left, top, right, bottom], size) {
  function locate(at, start, end) {
    const source = Math.min(Math.max(start + ((at + 0.5) * (end - start)) / size - 0.5, start), end - 1);
    return [Math.floor(source), source % 1];
  }
  return listPixels(size, (column, row) => {
    const [[x, across], [y, down]] = [locate(column, left, right), locate(row, top, bottom)];
    const along = (line) => texture(x, line) * (1 - across) + texture(x + 1, line) * across;
    return along(y) * (1 - down) + along(y + 1) * down;
  });
}

describe("what a classifier sees of a feature", () => {
  const linear = mirrorEmbedder({ input: { resize_type: "interpolation-linear" } });
  const see = async (feature, options, model = linear) =>
    (await answer(model, TEXTURED, [feature], options)).rows[0].embedding;

  it.each([
    ["enlarged", [20.4, 30.6, 33.3, 49.5001], {}, [20, 31, 33, 50]],
    ["shrunk", [5, 7, 150, 100], {}, [5, 7, 150, 100]],
    ["with a margin", [20, 30, 40, 45], { margin: 3 }, [17, 27, 43, 48]],
    ["cut at the scene's edge", [-4, 125, 20, 143], {}, [0, 125, 20, 140]],
    ["one pixel, if it is smaller", [20.6, 30.6, 20.9, 30.9], {}, [20, 30, 21, 31]],
  ])("is its box, %s", async (_, box, options, cut) => {
    expect(await see(boxAt(box), options)).toEqual(closeTo(resizeLinearly(cut, 32)));
  });

  it("is the box of a line", async () => {
    const line = lineAt([
      [10, 50],
      [30, 20],
      [45, 40],
    ]);
    expect(await see(line)).toEqual(closeTo(resizeLinearly([10, 20, 45, 50], 32)));
  });

  it("is averaged where it is shrunk and the item names no interpolation", async () => {
    const mean = (x, y) =>
      [0, 1, 2, 3].reduce((sum, i) => sum + texture(11 + 2 * x + (i & 1), 5 + 2 * y + (i >> 1)), 0) / 4;
    expect(await see(boxAt([11, 5, 75, 69]), {}, mirrorEmbedder())).toEqual(closeTo(listPixels(32, mean)));
  });

  it.each([
    ["a point", pointAt([60.2, 49.8]), {}],
    ["a box at a given resolution", boxAt([55, 45, 65, 55]), { resolution: "native" }],
  ])("is one tile around %s", async (_, feature, options) => {
    expect(await see(feature, options)).toEqual(listPixels(32, (x, y) => texture(44 + x, 34 + y)));
  });

  it("is at the resolution that the item states", async () => {
    const seen = await see(boxAt([70, 60, 90, 80]), {}, mirrorEmbedder({ properties: { gsd: 2 } }));
    const mean = (x, y) =>
      [0, 1, 2, 3].reduce((sum, i) => sum + texture(48 + 2 * x + (i & 1), 38 + 2 * y + (i >> 1)), 0) / 4;
    expect(seen).toEqual(closeTo(listPixels(32, mean)));
  });

  it("is mirrored past the scene's edge, so that the point stays in the middle", async () => {
    expect(await see(pointAt([4, 50]))).toEqual(listPixels(32, (x, y) => texture(Math.abs(x - 12), 34 + y)));
  });

  it("is not rescaled as a small chip would be", async () => {
    const { rows } = await answer(linear, geotiff({ size: 48, value: texture }), [pointAt([24, 24])]);
    expect(rows[0].embedding).toEqual(listPixels(32, (x, y) => texture(8 + x, 8 + y)));
  });
});

describe("a classifier's answers", () => {
  const classify = (given, options, model = colourClassifier()) => answer(model, THIRDS, given, options);
  /** The softmax of 8, 2 and 2. */
  const [BEST, OTHER] = [Math.exp(6), 1].map((power) => +(power / (Math.exp(6) + 2)).toFixed(4));

  it("come in the file's order, with each feature's own geometry and properties", async () => {
    const given = [BLUE, RED, GREEN].map((box, id) => boxAt(box, { id, name: `Maison n° ${id}` }));
    const { features, warnings } = await classify(given);
    expect(features.map(({ properties }) => properties.class)).toEqual(["metal", "tile", "thatch"]);
    expect(features[1].properties).toEqual({
      ...given[1].properties,
      class: "tile",
      class_value: 0,
      score: BEST,
      scores: { tile: BEST, thatch: OTHER, metal: OTHER },
      area_m2: expect.closeTo(400.3, 1),
      source: "a",
    });
    const rounded = given[0].geometry.coordinates[0].map((position) => position.map((value) => +value.toFixed(9)));
    expect(features[0].geometry).toEqual({ type: "Polygon", coordinates: [rounded] });
    expect(warnings).toEqual([]);
  });

  it("keep a given property that clashes, under another name", async () => {
    const { rows, schema } = await classify([boxAt(RED, { class: "house", class_2: "x", source: "survey" })]);
    expect(rows[0]).toMatchObject({ class: "tile", class_3: "house", class_2: "x", source: "a", source_2: "survey" });
    expect(schema.features.columns.map(({ name }) => name)).toEqual(Object.keys(rows[0]));
  });

  it("are nulls where a feature has no imagery or no geometry, which warnings count", async () => {
    const nowhere = { type: "Feature", properties: {}, geometry: null };
    // The tile around the point has imagery, but none of it is the point's.
    const given = [boxAt([160, 10, 180, 30]), boxAt(RED), boxAt([900, 10, 920, 30]), pointAt([153, 50]), nowhere];
    const { features, rows, warnings, schema } = await classify(given);
    expect(rows.map((row) => row.class)).toEqual([null, "tile", null, null, null]);
    expect(rows[0]).toMatchObject({
      class_value: null,
      score: null,
      scores: null,
      source: null,
      area_m2: expect.any(Number),
    });
    expect(features.map(({ geometry }) => geometry?.type)).toEqual([
      "Polygon",
      "Polygon",
      "Polygon",
      "Point",
      undefined,
    ]);
    expect(schema.features.kind).toBeUndefined();
    expect(warnings).toEqual([
      expect.stringMatching(/^1 feature of 5 had no geometry/),
      expect.stringMatching(/^3 features of 5 had no imagery/),
    ]);
  });

  it("come with a warning where most of a feature has no imagery", async () => {
    const { rows, warnings } = await classify([
      boxAt([146, 10, 166, 30]),
      boxAt([-16, 10, 4, 30]),
      boxAt([135, 10, 155, 30]),
    ]);
    expect(rows.map((row) => row.class)).toEqual(["metal", "tile", "metal"]);
    expect(warnings).toEqual([expect.stringMatching(/^2 features of 3 had imagery for under half/)]);
  });

  it("have no class under the threshold, and keep their scores", async () => {
    const { rows } = await classify([boxAt(RED), boxAt([41, 10, 61, 30])], { threshold: 0.9 });
    expect(rows).toMatchObject([
      { class: "tile" },
      { class: null, score: null, scores: { thatch: expect.closeTo(0.6, 0) } },
    ]);
  });

  it("cut one channel at the threshold", async () => {
    const model = onnx({
      inputs: [{ name: "image", shape: [1, 3, 32, 32] }],
      outputs: [{ name: "logits", shape: [1, 1] }],
      nodes: [
        ["ReduceMean", "image", "mean", { axes: [1, 2, 3] }],
        ["Flatten", "mean", "logits"],
      ],
    });
    const settings = colourClassifier({ model, classes: ["intact", "damaged"], output: { result: {} } });
    const chance = 1 / (1 + Math.exp(-0.4));
    const runs = [{}, { threshold: 0.7 }].map((options) => classify([boxAt(RED)], options, settings));
    expect((await Promise.all(runs)).map(({ rows }) => rows[0])).toMatchObject([
      { class: "damaged", score: expect.closeTo(chance, 3) },
      { class: "intact", score: expect.closeTo(1 - chance, 3) },
    ]);
  });

  it("are a number for a regression that gives one for each tile", async () => {
    const { rows } = await classify([boxAt(GREEN)], {}, colourClassifier({ task: "regression", classes: [] }));
    expect(rows[0]).toMatchObject({
      mean_value_1: expect.closeTo(2),
      mean_value_2: expect.closeTo(8),
      mean_value_3: expect.closeTo(2),
    });
  });

  it("come from the scene that shows most of a feature", async () => {
    const scenes = [geotiff({ size: 40, value: [200, 0, 0] }), geotiff({ size: 40, x: 40, value: [0, 0, 200] })];
    const given = [boxAt([10, 10, 44, 30]), boxAt([36, 10, 60, 30])];
    const { rows } = await answer(colourClassifier(), scenes, given, { perChip: true });
    expect(rows).toMatchObject([
      { class: "tile", source: "a" },
      { class: "metal", source: "b" },
    ]);
  });

  it("name the file of a mosaic that is under the feature, and warn of a file with no feature", async () => {
    const scenes = [0, 40, 90_000].map((x) => geotiff({ size: 40, x, value: [200, 0, 0], pixel: x > 40 ? 2 : 1 }));
    const { rows, warnings } = await answer(colourClassifier(), scenes, [boxAt([36, 10, 60, 30])]);
    expect(rows[0].source).toBe("b");
    expect(warnings).toContainEqual(expect.stringMatching(/c\.tif.*None of --features/));
  });
});

describe("the options that choose among features", () => {
  const given = [RED, GREEN, BLUE, [10, 50, 14, 54]].map((box, id) => boxAt(box, { id, name: "house" }));
  const run = (options, settings) => answer(colourClassifier(settings), THIRDS, given, options);

  it.each([
    [{ classes: ["tile"] }, [0, 3]],
    [{ minArea: 100 }, [0, 1, 2]],
    [{ maxArea: 100 }, [3]],
    [{ exclude: boxAt([25, 0, 75, 20]) }, [2, 3]],
    [{ exclude: boxAt([25, 0, 75, 20]), maxOverlap: 0.2 }, [0, 2, 3]],
    [{ aoi: boxAt([50, 0, 115, 100]) }, [1]],
  ])("%# leave only some", async (options, ids) => {
    expect((await run(options)).rows.map(({ id }) => id)).toEqual(ids);
  });

  it("are the user's alone: an item's post-processing is for its own shapes", async () => {
    const defaults = { "inference.min_area": 100, "inference.simplify": 30, "inference.classes": "metal" };
    const { features } = await run({}, { properties: { "mlm:hyperparameters": defaults, keywords: ["point"] } });
    expect(features.map(({ geometry }) => geometry.coordinates[0].length)).toEqual([5, 5, 5, 5]);
  });

  it("copy a plot's properties, which give way to the feature's", async () => {
    const aoi = collect([boxAt([0, 0, 50, 100], { name: "west" }), boxAt([50, 0, 200, 100], { name: "east" })]);
    const { rows } = await run({ aoi });
    expect(rows.map(({ name, name_2 }) => `${name} ${name_2}`)).toEqual([
      "house west",
      "house east",
      "house east",
      "house west",
    ]);
  });

  it("answer for each piece under --clip", async () => {
    const aoi = collect([boxAt([0, 0, 50, 100]), boxAt([50, 0, 200, 100])]);
    const { rows } = await answer(colourClassifier(), THIRDS, [boxAt([40, 10, 70, 20])], { aoi, clip: true });
    expect(rows).toMatchObject([
      { class: "tile", area_m2: expect.closeTo(100, 0) },
      { class: "thatch", area_m2: expect.closeTo(200, 0) },
    ]);
  });

  it("give points on request, with the polygons' areas", async () => {
    const { features, schema } = await run({ geometry: "point" });
    expect(features[0]).toMatchObject({
      geometry: { type: "Point" },
      properties: { area_m2: expect.closeTo(400.3, 1) },
    });
    expect(schema.features.kind).toBe("point");
  });
});

describe("a run over features", () => {
  it.each([
    [
      "features that all miss the imagery",
      colourClassifier(),
      [boxAt([5000, 0, 5010, 10])],
      {},
      /No feature .* lies on the imagery: they are at 15\.05/,
      /CRS/,
    ],
    ["a detector", KINDS.boxes.settings, [boxAt(RED)], {}, /detector/, /--aoi/],
    [
      "a change of the given outlines",
      colourClassifier(),
      [boxAt(RED)],
      { regularize: true },
      /--regularize/,
      /Leave it out/,
    ],
    [
      "more pixels than the limit",
      colourClassifier(),
      [boxAt([0, 0, 100, 100])],
      { maxPixels: 5000 },
      /10000 pixels/,
      /smaller/,
    ],
  ])("refuses %s", async (_, model, given, options, message, hint) => {
    await expect(answer(model, THIRDS, given, options)).rejects.toMatchObject(refusal(message, hint));
  });

  it("gives nothing for no features, as after a detector that found none", async () => {
    const { features, plan, warnings } = await answer(colourClassifier(), THIRDS, []);
    expect([features, sumTiles(plan.blocks), warnings]).toEqual([[], 0, []]);
  });

  it.each([{ resolution: 1 }, { features: undefined }])(
    "warns of a margin that changes nothing: %o",
    async (options) => {
      const { warnings } = await answer(colourClassifier(), THIRDS, [boxAt(RED)], { margin: 2, ...options });
      expect(warnings).toEqual([expect.stringContaining("--margin changes nothing")]);
    },
  );

  it("finds a feature that is cut at the antimeridian", async () => {
    const scene = geotiff({
      size: 100,
      epsg: 4326,
      transform: [1e-4, 0, 179.995, 0, -1e-4, 0.005],
      value: (x) => (x > 40 && x < 60 ? 200 : 20),
    });
    const side = (from, to) => [
      [
        [from, -0.001],
        [to, -0.001],
        [to, 0.001],
        [from, 0.001],
        [from, -0.001],
      ],
    ];
    const geometry = { type: "MultiPolygon", coordinates: [side(179.9995, 180), side(-180, -179.9995)] };
    const { rows } = await answer(mirrorEmbedder(), scene, [{ type: "Feature", properties: {}, geometry }]);
    expect(rows[0].embedding).toEqual(Array(32 * 32).fill(expect.closeTo(200, 2)));
  });
});
