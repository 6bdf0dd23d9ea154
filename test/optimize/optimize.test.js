// The whole of `optimize` but its two inexact parts: the candidates are made by hand, and their speeds are stated.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { generateScene } from "../../src/bench/scene.js";
import { optimizeModel } from "../../src/optimize/optimize.js";
import { createValidator } from "../publish/support.js";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { kit } from "../support/needs.js";
import { makeItem, multihash, onnx } from "../support/onnx.js";
import { runModel } from "../support/run.js";
import { servePaths } from "../support/servers.js";
import { cellDetector, linearModel, ramps, redOver, TILE } from "./support.js";

const staged = vi.hoisted(() => ({}));
vi.mock("../../src/rewrite/quantize/index.js", async (original) => ({
  ...(await original()),
  async *quantizeToInt8(_, calibration) {
    staged.calibration = calibration;
    for (const [i, bytes] of staged.candidates.entries()) yield { name: `int8 ${++staged.made && i + 1}`, bytes };
  },
}));
vi.mock("../../src/optimize/speed.js", async (original) => ({
  ...(await original()),
  measureSpeedup: async () => staged.speed,
}));
beforeEach(() => void Object.assign(staged, { made: 0, speed: { ratio: 1.5, isFaster: true } }));

const ORIGINAL = redOver(0.49);
const toItem = (model, settings) => JSON.stringify(makeItem(model, { size: TILE, ...settings }));

function prepare({ model = ORIGINAL, settings, files, imagery = ramps() } = {}) {
  const folder = makeFolder({ "model.onnx": model, "item.json": toItem(model, settings), "a.tif": imagery, ...files });
  const [output, tried] = [join(folder, "fast/item.json"), []];
  function optimize(candidates, { item = join(folder, "item.json"), options, hooks, ...more } = {}) {
    staged.candidates = candidates;
    const request = { item, imagery: [join(folder, "a.tif")], output, options: { overlap: 0, ...options }, ...more };
    return optimizeModel(request, { onCandidate: (candidate) => tried.push(candidate), ...hooks });
  }
  const map = async (item, options) => (await runModel(item, join(folder, "a.tif"), options)).features;
  return { folder, output, tried, optimize, map, readItem: () => JSON.parse(readFileSync(output, "utf8")) };
}

describe("choosing a candidate", () => {
  it("writes the first that agrees enough, and makes no more", async () => {
    const { optimize, output } = prepare();
    const close = redOver(0.48);
    // Of each 32 columns the original finds 16, and the first candidate 12.
    const report = await optimize([redOver(0.61), close, ORIGINAL]);
    expect(report).toMatchObject({ agreement: 1, speedup: 1.5, metric: "area IoU", provider: "cpu" });
    expect(report.candidates).toMatchObject([{ agreement: 0.75, rejected: "agrees less than 0.97" }, { agreement: 1 }]);
    expect(staged.made).toBe(2);
    expect(report.outputs).toEqual([output, output.replace(".json", ".optimized.onnx")]);
    expect(readFileSync(report.outputs[1])).toEqual(close);
  });

  it("accepts a larger loss when it is asked to", async () => {
    expect(await prepare().optimize([redOver(0.61)], { minAgreement: 0.75 })).toMatchObject({ agreement: 0.75 });
  });

  it("measures with the run's own options", async () => {
    // At this threshold the original finds 9 columns, and the candidate 5.
    const report = await prepare().optimize([redOver(0.61)], { minAgreement: 0, options: { threshold: 0.99 } });
    expect(report.agreement).toBe(0.5555);
  });

  it("writes nothing, not even the folder, when none is close enough", async () => {
    const { optimize, folder } = prepare();
    await expect(optimize([redOver(0.61)])).rejects.toMatchObject({ code: "model", hint: /--min-agreement.*0\.75/ });
    expect(existsSync(join(folder, "fast"))).toBe(false);
  });

  it("tries JPEG at half size first, where the imagery is shrunk that much", async () => {
    const { optimize, folder, tried, readItem } = prepare();
    await generateScene(join(folder, "a.tif"), { across: 1 });
    const listTried = async (options, minAgreement) => {
      await optimize([ORIGINAL], { options, minAgreement });
      return [...tried.splice(0).map(({ name }) => name), readItem().properties["mlm:hyperparameters"]];
    };
    const halved = "int8 1, JPEG at half size";
    expect(await listTried({ resolution: 0.5 }, 0.9)).toEqual([halved, { "inference.halve_jpeg": true }]);
    expect(await listTried({ resolution: 0.5 }, 1)).toEqual([halved, "int8 1", undefined]);
    expect(await listTried({ resolution: 0.5, halveJpeg: false }, 0.9)).toEqual(["int8 1", undefined]);
    expect(await listTried({}, 0.9)).toEqual(["int8 1", undefined]);
  });

  it("gives up at a candidate that is no faster", async () => {
    staged.speed = { ratio: 1.01, isFaster: false };
    await expect(prepare().optimize([ORIGINAL, ORIGINAL])).rejects.toThrow("int8 1 is not clearly faster.");
    expect(staged.made).toBe(1);
  });

  it("goes on past one that the runtime cannot load", async () => {
    const [inputs, outputs] = [[{ name: "image", shape: ["N", 3, TILE, TILE] }], [{ name: "logits" }]];
    const { candidates } = await prepare().optimize([
      onnx({ inputs, outputs, nodes: [["Nope", "image", "logits"]] }),
      ORIGINAL,
    ]);
    expect(candidates).toMatchObject([
      { agreement: null, speedup: null, rejected: expect.stringContaining("failed") },
      {},
    ]);
  });

  it("leaves nothing when it is cancelled", async () => {
    const [{ optimize, folder }, controller] = [prepare(), new AbortController()];
    const hooks = { signal: controller.signal, onCandidate: () => controller.abort() };
    await expect(optimize([ORIGINAL], { hooks })).rejects.toMatchObject({ code: "aborted" });
    expect(readdirSync(folder).sort()).toEqual(["a.tif", "item.json", "model.onnx"]);
  });
});

describe("agreement", () => {
  it("does not let a rare class vanish", async () => {
    const landCover = (rare) =>
      linearModel([
        [0, 0, 0, 0.5],
        [1, 0, 0, 0],
        [0, rare, 0, 0],
      ]);
    const imagery = geotiff({
      size: 8 * TILE,
      value: (x, y, band) => [8 * (x % TILE), x % TILE < 2 && y % TILE < 2 ? 255 : 0, 0][band],
    });
    const { optimize, tried } = prepare({
      model: landCover(9),
      settings: { classes: ["land", "water", "pond"] },
      imagery,
    });
    await expect(optimize([landCover(0)])).rejects.toThrow("agrees only 0 on the class pond");
    expect(tried[0].agreement).toBeGreaterThan(0.99);
  });

  it("is the F1 score of a detector's objects", async () => {
    const { optimize, folder } = prepare({ model: cellDetector({ level: 0.1 }) });
    // Of each row's three objects, one is lost. Slightly smaller boxes still match.
    const request = { item: join(folder, "model.onnx"), minAgreement: 0 };
    const report = await optimize([cellDetector({ level: 0.3, side: 5 })], request);
    expect(report).toMatchObject({ metric: "F1", agreement: 0.8 });
  });

  it("holds keypoints to their places", async () => {
    const { optimize, folder } = prepare({ model: cellDetector({ keypointShift: 0 }) });
    const candidates = [1.5, 0.2].map((keypointShift) => cellDetector({ keypointShift }));
    const report = await optimize(candidates, { item: join(folder, "model.onnx") });
    expect(report.candidates).toMatchObject([
      { agreement: 1, rejected: "agrees only 0 on keypoint 1" },
      { agreement: 1 },
    ]);
  });

  it("is the share of a classifier's tiles that keep their class", async () => {
    const imagery = geotiff({ size: 8 * TILE, value: (x) => 32 * Math.floor(x / TILE) });
    const [model, settings] = [redOver(0.49, { pooled: true }), { task: "classification", output: { result: {} } }];
    const { agreement, metric } = await prepare({ model, settings, imagery }).optimize(
      [redOver(0.7, { pooled: true })],
      { minAgreement: 0 },
    );
    // Two of the eight columns change, and the calibration takes some of their tiles.
    expect(metric).toBe("equal classes");
    const taken = staged.calibration.tiles.filter(({ image }) => image.data[0] > 0.49 && image.data[0] < 0.7).length;
    expect(agreement).toBeCloseTo(1 - (16 - taken) / 48, 3);
  });

  it.each([
    ["loses their variation under a large offset", [0, 0, 0, 300], 0],
    ["doubles their variation", [2, 0, 0, 300 - 124 / 255], 0.8],
  ])("is low for a candidate whose values %s", async (_, row, expected) => {
    const { optimize, tried } = prepare({
      model: linearModel([[1, 0, 0, 300]]),
      settings: { task: "regression", output: { result: {} } },
    });
    await expect(optimize([linearModel([row])])).rejects.toThrow("agrees less than 0.97");
    expect(tried[0].agreement).toBeCloseTo(expected, 2);
  });
});

describe("the sample", () => {
  it("is calibrated on tiles from all over the imagery, and measured on others", async () => {
    const imagery = geotiff({ size: 24 * TILE, value: (x, y, band) => [8 * (x % TILE), x >> 5, y >> 5][band] });
    const { tiles } = await prepare({ imagery }).optimize([ORIGINAL]);
    expect(tiles).toEqual({ calibration: 16, measured: 112 });
    const quarters = staged.calibration.tiles.map(({ image: { data } }) =>
      [1, 2].map((band) => data[band * TILE ** 2] * 255 > 11.5).join(),
    );
    expect(new Set(quarters).size).toBe(4);
  });

  it("passes over nodata, and looks further for what is sparse", async () => {
    // Of 1,024 tiles, half have data, and 16 an object in every cell.
    const value = (x, y) => (y >= 16 * TILE ? 0 : (x >> 5) % 8 === 3 && (y >> 5) % 4 === 1 ? 255 : 1);
    const { optimize, folder } = prepare({
      model: cellDetector(),
      imagery: geotiff({ size: 32 * TILE, value, nodata: 0 }),
    });
    const { tiles } = await optimize([cellDetector()], { item: join(folder, "model.onnx") });
    const busy = staged.calibration.tiles.filter(({ images }) => images.data[0] === 1);
    expect(busy.length).toBe(5);
    expect(tiles.calibration + tiles.measured).toBeGreaterThan(128 + 8);
  });

  it.each([
    ["one chip", { imagery: ramps(TILE) }, /has 1 tile of 32 by 32 px.*too few/],
    ["all nodata", { imagery: geotiff({ size: 8 * TILE, value: 0, nodata: 0 }) }, /has 0 tiles/],
    ["imagery in which nothing is found", { model: redOver(2) }, /finds nothing/],
    ["imagery that is all one class", { model: redOver(-1) }, /the same everywhere/],
    [
      "imagery with only a speck",
      { imagery: geotiff({ size: 2 * TILE, value: (x, y) => (x % TILE || y % TILE ? 0 : 255) }) },
      /too little \(2 pixels/,
    ],
    [
      "one class for every tile",
      { model: redOver(0.1, { pooled: true }), settings: { task: "classification", output: { result: {} } } },
      /the same everywhere/,
    ],
    [
      "constant values",
      { model: linearModel([[0, 0, 0, 7]]), settings: { task: "regression", output: { result: {} } } },
      /the same everywhere/,
    ],
  ])("is refused for %s", async (_, given, message) => {
    await expect(prepare(given).optimize([ORIGINAL])).rejects.toMatchObject({
      code: "imagery",
      message: expect.stringMatching(message),
    });
    expect(staged.made).toBe(0);
  });
});

const folder = kit();
const listFaults = (item) => (folder ? createValidator(folder)(item) : []);

describe("the new item", () => {
  it("describes the new file, where it came from and what was measured, and keeps what still holds", async () => {
    const given = makeItem(ORIGINAL, { size: TILE, asset: { title: "In float", "mlm:accelerator": "cuda" } });
    Object.assign(given.properties, {
      license: "CC-BY-4.0",
      "mlm-infer:notice": "Only for huts.",
      "mlm:memory_size": 1e9,
    });
    Object.assign(given.assets, {
      card: { href: "docs/card.md", roles: ["metadata"] },
      checkpoint: { href: "best.pt", roles: ["mlm:model"], "mlm:artifact_type": "torch.save" },
      input: { href: "gone.tif", roles: ["inference:test-input"] },
      output: { href: "gone.npy", roles: ["inference:test-output"] },
    });
    given.links = ["license", "predecessor-version", "collection"].map((rel) => ({ rel, href: `./${rel}.txt` }));
    const { optimize, readItem } = prepare({ files: { "item.json": JSON.stringify(given) } });
    const close = redOver(0.48);
    await optimize([close], { options: { provider: "cpu" } });

    const item = readItem();
    expect(listFaults(item)).toEqual([]);
    expect(item.id).toBe("bright-int8");
    expect(item.links).toMatchObject([
      { rel: "license", href: "../license.txt" },
      { rel: "derived_from", href: "../item.json" },
    ]);
    expect(item.assets).toEqual({
      model: {
        href: "item.optimized.onnx",
        type: "application/octet-stream; framework=onnx",
        roles: ["mlm:model"],
        "mlm:artifact_type": "onnx",
        "mlm:compile_method": "aot",
        "file:checksum": multihash(close),
        "file:size": close.length,
      },
      card: { href: "../docs/card.md", roles: ["metadata"] },
    });
    expect(item.properties).toMatchObject({
      license: "CC-BY-4.0",
      "mlm-infer:notice": "Only for huts.",
      "mlm:memory_size": close.length,
      "mlm:accelerator_constrained": false,
      "mlm-infer:optimization": {
        agreement: 1,
        speedup: 1.5,
        hardware: expect.stringContaining("core"),
        original_checksum: multihash(ORIGINAL),
      },
    });
  });

  it("records scaling flags, so that it means the same with them and without", async () => {
    const { optimize, map, output, folder } = prepare({
      settings: { input: { value_scaling: [{ type: "scale", value: 2 }] } },
    });
    const options = { subtract: 20, divideBy: 100 };
    await optimize([ORIGINAL], { options });
    const expected = await map(join(folder, "item.json"), options);
    expect(expected).not.toEqual(await map(join(folder, "item.json")));
    expect(await map(output)).toEqual(expected);
    expect(await map(output, options)).toEqual(expected);
  });

  const gains = Float32Array.of(0, 0, 0, 20, 0, 0);
  const external = redOver(0.49, { external: "weights.bin" });
  const yaml = `id: old\nproperties:\n  mlm:name: old\n  mlm:task: segmentation\n  mlm:input:\n    - bands: [red, green, blue]\n      norm_type: z-score\n      statistics: {mean: [0, 0, 0], stddev: [255, 255, 255]}\nassets:\n  model: {href: model.onnx}\n`;
  it.each([
    ["an older dialect in YAML", { files: { "old.yaml": yaml } }, "old.yaml", ORIGINAL],
    ["a bare ONNX file", { model: cellDetector() }, "model.onnx", cellDetector()],
    [
      "external weights",
      { model: external, files: { "weights.bin": Buffer.from(gains.buffer) } },
      "item.json",
      ORIGINAL,
    ],
    ["a file given with --model", { files: { "other.onnx": redOver(0.7) } }, "item.json", redOver(0.7), "other.onnx"],
  ])("maps as the original does, for %s", async (_, given, name, candidate, other) => {
    const { optimize, map, output, folder, readItem } = prepare(given);
    const [item, options] = [join(folder, name), other && { model: join(folder, other) }];
    await optimize([candidate], { item, options });
    expect(listFaults(readItem())).toEqual([]);
    expect(Object.keys(readItem().assets)).toEqual(["model"]);
    expect(await map(output, { requireChecksum: true })).toEqual(await map(item, options));
  });

  it("holds no secret of a remote item's address", async () => {
    vi.stubEnv("MLM_INFER_CACHE", makeFolder());
    const { url } = await servePaths(
      (path) => ({ "/item.json": Buffer.from(toItem(ORIGINAL)), "/model.onnx": ORIGINAL })[path],
    );
    const { optimize, readItem } = prepare();
    await optimize([ORIGINAL], { item: `${url}/item.json?pass=hunter2` }).finally(vi.unstubAllEnvs);
    expect(JSON.stringify(readItem())).not.toContain("hunter2");
    expect(readItem().links).toMatchObject([{ rel: "derived_from", href: `${url}/item.json?pass=***` }]);
  });

  it("replaces an earlier one, and any other file only by force, and never the original", async () => {
    const { optimize, output, folder, readItem } = prepare();
    await optimize([ORIGINAL]);
    await optimize([redOver(0.48)]);
    expect(readItem().assets.model["file:checksum"]).toBe(multihash(redOver(0.48)));

    writeFileSync(output, "{}");
    await expect(optimize([ORIGINAL])).rejects.toThrow("exists already");
    await optimize([ORIGINAL], { force: true });
    await expect(optimize([ORIGINAL], { force: true, output: join(folder, "item.json") })).rejects.toThrow(
      "would overwrite the input",
    );
    const options = { model: output.replace(".json", ".optimized.onnx") };
    await expect(optimize([ORIGINAL], { options })).rejects.toThrow("would overwrite the input");
  });
});
