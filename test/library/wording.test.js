import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { evaluate, loadModel } from "../../dist/index.js";
import { rewordForLibrary } from "../../src/api/library-wording.js";
import { formatFlag, OPTION_LIST } from "../../src/options.js";
import { makeSharedFolder } from "../support/folders.js";
import { geotiff, squares } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { catchErrorText } from "../support/outcomes.js";
import { pixels } from "./support.js";

const reword = (text) => rewordForLibrary(text, { own: new Set(), held: new Map() });

describe("a message for the library", () => {
  it("names every option, and none by its flag", () => {
    for (const [name, option] of OPTION_LIST)
      expect(reword(`Check ${formatFlag(name, option)}.`)).toBe(`Check \`${name}${option.negated ? ": false" : ""}\`.`);
  });

  it.each([
    ["--max-area 1 is under --min-area 2.5, so", "`maxArea: 1` is under `minArea: 2.5`, so"],
    ["with --bands, such as --bands 3,2,1.", "with `bands`, such as `bands: [3, 2, 1]`."],
    ["as in --bbox -5.1,2,3,4 --zoom 19.", "as in `bbox: [-5.1, 2, 3, 4], zoom: 19`."],
    ["Give --zoom from 0 to 3, or --mask clouds", 'Give `zoom` from 0 to 3, or `mask: "clouds"`'],
    ["as in --src-crs EPSG:32633. Unless --src-crs names", 'as in `srcCrs: "EPSG:32633"`. Unless `srcCrs` names'],
    ["Add --result logits. Leave --summary out.", 'Add `result: "logits"`. Leave `summary` out.'],
    ["add --band 'near ir=FILE'.", 'add `band: { "near ir": "FILE" }`.'],
    ["Add --harmonize (or --per-chip)", "Add `harmonize: true` (or `perChip`)"],
    ["Use -o result.gpkg, or --ignore-class.", 'Use the output "result.gpkg", or `ignoreClass`.'],
    ["Add it with --allow-host, or the option allowHosts.", "Add it with `allowHosts`."],
  ])("rewords %s", (text, reworded) => expect(reword(text)).toBe(reworded));

  it.each([
    "Describe it in an item: mlm-infer init a.onnx --bands 1 -o item.json",
    "Run aws sso login --profile lab.",
    "a--bands.tif and --bands.tif and x/--bands/y.tif",
    "/data/old --bands 3.tif is damaged",
    'The class is "no --mask here".',
  ])("leaves %s", (text) => expect(reword(text)).toBe(text));
});

describe("a call's messages", () => {
  const fourBands = geotiff({ names: ["a", "b", "c", "d"] });
  const folder = makeSharedFolder({ "try --bands 1/x": fourBands, "small.tif": squares() });
  const item = writeModel(folder);
  let model;
  beforeAll(async () => {
    model = await loadModel(item, { threads: 1 });
  });
  afterAll(() => model.close());

  it("name options in errors, hints and warnings, and leave the caller's paths", async () => {
    const [path, small, summary] = ["try --bands 1/x", "small.tif", "by --zoom.txt"].map((name) => join(folder, name));
    const text = await catchErrorText(model.infer(path));
    expect(text).toContain(`${path} has 4 bands`);
    expect(text).toContain("such as `bands: [1, 2, 3]`");
    expect(await catchErrorText(model.infer(small, { summary }))).toContain(`\`summary: "${summary}"\` is neither`);
    const warnings = [];
    await model.infer(small, { margin: 1, onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual(["`margin` changes nothing without `features`, whose boxes it widens."]);
    expect(await catchErrorText(model.infer(small, { bands: [0] }))).toMatch(/bands is \[0\].*such as \[3, 2, 1\]/);
    expect(await catchErrorText(model.infer(small, { "min-area": 1 }))).not.toContain("--");
  });

  it("call nothing in memory a file, or give it a path", async () => {
    const png = await sharp(squares()).png().toBuffer();
    const point = { type: "Feature", properties: {}, geometry: { type: "Point", coordinates: [1, 2] } };
    const texts = await Promise.all(
      [
        model.infer(new Uint8Array(99).fill(1)),
        model.infer([squares(), squares().subarray(0, 99)]),
        model.infer(png),
        model.infer({ links: [] }),
        model.infer(pixels(), { datetime: "2020" }),
        model.infer(pixels(), { aoi: Buffer.from("{") }),
        loadModel(readFileSync(item).subarray(0, 50)),
        loadModel(png),
        evaluate(point, point),
      ].map(catchErrorText),
    );
    expect(texts[0]).toMatch(/imagery \(in memory\) is not an image.*gdal_translate -of COG FILE converted.tif/);
    expect(texts[1]).toContain("imagery-2 (in memory)");
    for (const text of texts) {
      expect(text).not.toContain(process.cwd());
      expect(text.replace("world file", "")).not.toMatch(/\bfiles?\b(?<!ONNX file)|--|no error/);
    }
    expect(await catchErrorText(model.infer(new File([], "empty.tif")))).toMatch(/^imagery: empty.tif is empty/);
  });
});
