import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { sumTiles } from "../../src/plan/plan.js";
import { KINDS } from "../cluster/kinds.js";
import { makeFolder } from "../support/folders.js";
import { boxAt, collect, pointAt, toPixel } from "../support/given.js";
import { geotiff } from "../support/images.js";
import { thresholdModel, writeModel } from "../support/onnx.js";
import { runCli, startCli } from "../support/run.js";
import { promptDecoder, REACH, writePromptable } from "../support/sam.js";
import { answer, refusal } from "./support.js";

/** The second and third lie across the edges of tiles, and the last is larger than one. */
const ROOFS = [
  [8, 8, 20, 24],
  [40, 20, 72, 36],
  [100, 44, 112, 76],
  [130, 90, 280, 190],
];
const drawRoofs = (roofs, more) =>
  geotiff({
    width: 300,
    height: 200,
    value: (x, y) => (roofs.some(([l, t, r, b]) => x >= l && x < r && y >= t && y < b) ? 255 : 1),
    ...more,
  });
const SCENE = drawRoofs(ROOFS);
const widen = (box, by) => box.map((edge, i) => (i < 2 ? edge - by : edge + by));
const sam = (name, settings, encoder) => (folder) => writePromptable(folder, promptDecoder(name, settings), encoder);

function measureBounds({ geometry }) {
  const points = geometry.coordinates.flat(geometry.type === "Polygon" ? 1 : 2).map((position) => toPixel(position));
  return [Math.min, Math.max].flatMap((pick) =>
    [0, 1].map((axis) => +pick(...points.map((point) => point[axis])).toFixed(1)),
  );
}

describe("a promptable model", () => {
  it.each(["meta", "samexporter", "efficient", "hugging-face-boxes"])(
    "outlines what is in each box: %s",
    async (name) => {
      const roofs = ROOFS.slice(0, 3).reverse();
      const { features, rows, warnings } = await answer(
        sam(name),
        SCENE,
        roofs.map((roof, id) => boxAt(widen(roof, 2), { id })),
      );
      expect(features.map(measureBounds)).toEqual(roofs);
      expect(rows[2]).toEqual({ id: 2, score: 0.9, area_m2: expect.closeTo(12 * 16, 0), source: "a" });
      expect(warnings).toEqual([]);
    },
  );

  it.each(["meta", "samexporter", "efficient", "hugging-face-points"])(
    "outlines what is at each point: %s",
    async (name) => {
      const { features } = await answer(sam(name), SCENE, [pointAt([14, 16]), pointAt([200, 140])]);
      expect(features.map(measureBounds)).toEqual([ROOFS[0], widen([200, 140, 200, 140], REACH)]);
    },
  );

  it("runs its encoder once for all the prompts in a tile, in as many calls of the decoder as they take", async () => {
    const roofs = [4, 12, 20, 28, 36].map((x) => [x, 10, x + 4, 14 + x]);
    const { features, plan } = await answer(
      sam("hugging-face-boxes"),
      drawRoofs(roofs),
      roofs.map((roof) => boxAt(widen(roof, 1))),
    );
    expect(features.map(measureBounds)).toEqual(roofs);
    expect(sumTiles(plan.blocks)).toBe(1);
  });

  it("sees a box that is larger than its tile whole, at a coarser resolution", async () => {
    const { features, warnings } = await answer(sam("meta"), SCENE, [boxAt(widen(ROOFS[3], 4))]);
    const errors = measureBounds(features[0]).map((edge, i) => Math.abs(edge - ROOFS[3][i]));
    expect(Math.max(...errors)).toBeLessThan(2);
    expect(warnings).toEqual([]);
  });

  it("enlarges small logits linearly", async () => {
    // A box's edge is a ramp of logits, whose zero no pixel of 4 would hit.
    const model = sam("meta", { side: 16, shrink: 4 }, { shrink: 4 });
    const { features } = await answer(model, geotiff({ size: 64, value: 255 }), [boxAt([9, 11, 43, 53])]);
    expect(measureBounds(features[0])).toEqual([9, 11, 43, 53]);
  });

  it("keeps every part of a mask, and none where there is no imagery", async () => {
    const scene = geotiff({ size: 64, nodata: 250, value: (x) => (x >= 20 && x < 24 ? 250 : 255) });
    const { features } = await answer(sam("meta"), scene, [boxAt([10, 10, 40, 20])]);
    expect(features[0]).toMatchObject({
      geometry: { type: "MultiPolygon" },
      properties: { area_m2: expect.closeTo(260, 0) },
    });
  });

  it("keeps the place of a prompt with no outline, with nulls and a warning", async () => {
    const given = [boxAt([30, 100, 50, 120]), pointAt([40, 150]), boxAt([900, 0, 920, 20]), boxAt(ROOFS[0])];
    const { features, rows, warnings } = await answer(sam("meta"), SCENE, given);
    expect(rows.map(({ score }) => score)).toEqual([null, null, null, 0.9]);
    expect(features.map(({ geometry }) => geometry?.type)).toEqual(["Polygon", undefined, "Polygon", "Polygon"]);
    expect(warnings).toEqual([
      expect.stringMatching(/^1 feature of 4 had no imagery/),
      expect.stringContaining("no outline for 2 features of 4"),
    ]);
  });

  it("warns of an outline that its tile cuts", async () => {
    const { warnings } = await answer(sam("meta"), geotiff({ size: 200, value: 255 }), [pointAt([62, 30])], {
      overlap: 0,
    });
    expect(warnings).toEqual([expect.stringContaining("reach the edge of the tile")]);
  });

  it("has its outlines post-processed as a detector's are", async () => {
    const given = [[40, 20, 60, 36], [50, 20, 72, 36], ROOFS[0]].map((box, id) => boxAt(box, { id }));
    const { rows } = await answer(sam("meta"), SCENE, given, { minArea: 200, grow: 1, regularize: true });
    expect(rows.map(({ id }) => id)).toEqual([0, 1, 2]);
    expect(rows[2].area_m2).toBeGreaterThan(240);
    expect((await answer(sam("meta"), SCENE, given, { minArea: 200 })).rows.map(({ id }) => id)).toEqual([0, 1]);
    expect((await answer(sam("meta"), SCENE, given, { threshold: 0.95 })).rows).toEqual([]);
  });

  it("feeds an embedding that the exporter renamed", async () => {
    const { features } = await answer(sam("samexporter", { embedding: "image_embed" }), SCENE, [
      boxAt(widen(ROOFS[0], 2)),
    ]);
    expect(measureBounds(features[0])).toEqual(ROOFS[0]);
  });

  const BOX = [boxAt(ROOFS[0])];
  it.each([
    ["no prompts", sam("meta"), BOX, { features: undefined }, /has no prompts/, /--features/],
    ["points, if it takes boxes", sam("hugging-face-boxes"), [pointAt([9, 9])], {}, /only boxes .* 1 point/, /polygon/],
    ["boxes, if it takes points", sam("hugging-face-points"), BOX, {}, /only points .* 1 polygon/, /a point on each/],
    [
      "another encoder's decoder",
      sam("meta", { side: 32 }),
      BOX,
      {},
      /takes image_embeddings \[1, 1, 32, 32\]/,
      /exported together/,
    ],
    [
      "a decoder that is none",
      (folder) => writePromptable(folder, thresholdModel()),
      BOX,
      {},
      /decoder takes image; expected/,
      /inference.decoder/,
    ],
    [
      "a tile that its masks do not cover",
      sam("meta", {}, { size: "free" }),
      BOX,
      { tileSize: 64 },
      /masks cover 256 px/,
      /--tile-size 256/,
    ],
  ])("refuses %s", async (_, model, given, options, message, hint) => {
    await expect(answer(model, SCENE, given, options)).rejects.toMatchObject(refusal(message, hint));
  });

  it("refuses a key that names no asset, and a decoder that is not the item's", async () => {
    await expect(answer(sam("meta", {}, { key: "decodr" }), SCENE, BOX)).rejects.toThrow(
      /inference.decoder.*decodr.*among decoder/,
    );
    const swapped = (folder) => {
      const item = writePromptable(folder);
      writeFileSync(join(folder, "decoder.onnx"), promptDecoder("samexporter"));
      return item;
    };
    await expect(answer(swapped, SCENE, BOX)).rejects.toMatchObject({ code: "checksum" });
  });
});

describe("the command", () => {
  function makeProject() {
    const cwd = makeFolder({ "scene.tif": drawRoofs([[16, 16, 32, 32]]), "none.geojson": JSON.stringify(collect([])) });
    writePromptable(join(cwd, "sam"));
    writeModel(join(cwd, "detector"), KINDS.boxes.settings);
    return cwd;
  }

  it.each([[[]], [["scene.tif"]]])("checks a promptable item without prompts, on %j", async (imagery) => {
    const { status, stdout } = await runCli(["check", "sam/item.json", ...imagery], { cwd: makeProject() });
    expect(stdout).toContain("prompted by boxes or points");
    expect(stdout.includes("Name some imagery")).toBe(imagery.length === 0);
    expect([status, stdout]).toEqual([0, expect.stringContaining("no problems")]);
  });

  it("pipes a detector's boxes into SAM, which keeps their class", async () => {
    const cwd = makeProject();
    const detector = startCli(["detector/item.json", "scene.tif"], { cwd });
    const outliner = startCli(["sam/item.json", "scene.tif", "--features", "-"], { cwd });
    detector.child.stdout.pipe(outliner.child.stdin);
    const { stdout, stderr } = await outliner.done;
    expect(stderr).not.toMatch(/warning|error/);
    const { features } = JSON.parse(stdout);
    expect(features.map(measureBounds)).toEqual([[16, 16, 32, 32]]);
    expect(features[0].properties).toMatchObject({ class: "patch", score: 0.9, score_2: expect.closeTo(1, 2) });
  });

  it("will not optimize one", async () => {
    const { status, stderr } = await runCli(["optimize", "sam/item.json", "scene.tif", "-o", "fast.json"], {
      cwd: makeProject(),
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("is promptable")]);
  });
});
