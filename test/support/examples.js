/** Small generated files under the names that the manual's examples use. */
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { encodeNpy } from "./bytes.js";
import { makeFolder } from "./folders.js";
import { colourClassifier } from "./given.js";
import { bandFile, geotiff } from "./images.js";
import { identityModel, makeItem, onnx, thresholdModel } from "./onnx.js";
import { ROOT } from "./run.js";

/** In Banepa, where the examples' boxes lie. A pixel is about 0.26 m. */
const [WEST, NORTH, DEGREES] = [85.52, 27.63, 2.5e-6];
const SIDE = 256;
const SENTINEL_BANDS = ["B02", "B03", "B04", "B08", "B05", "B06", "B07", "B8A", "B11", "B12"];
const IMAGENET = { mean: [0.485, 0.456, 0.406], std: [0.229, 0.224, 0.225] };

const village = await sharp(join(ROOT, "samples/chips/village-0-0.tif"))
  .extract({ left: 0, top: 0, width: SIDE, height: SIDE })
  .removeAlpha()
  .raw()
  .toBuffer();
const pixelAt = (x, y, band) => village[(y * SIDE + x) * 3 + band];

function ortho(left, width) {
  const transform = [DEGREES, 0, WEST + left * DEGREES, 0, -DEGREES, NORTH];
  return geotiff({ width, height: SIDE, epsg: 4326, transform, value: (x, y, band) => pixelAt(left + x, y, band) });
}

/** Each strip is `[left, right, properties]`: the imagery between those columns. */
function strips(...list) {
  const features = list.map(([left, right, properties = {}]) => {
    const [west, east, south] = [WEST + left * DEGREES, WEST + right * DEGREES, NORTH - SIDE * DEGREES];
    const ring = [
      [west, south],
      [east, south],
      [east, NORTH],
      [west, NORTH],
      [west, south],
    ];
    return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  return JSON.stringify({ type: "FeatureCollection", features });
}

/** Shaped like an Ultralytics export. It sees one object in the middle of every tile. */
function detector() {
  return onnx({
    inputs: [{ name: "images", shape: [1, 3, 128, 128] }],
    outputs: [{ name: "output0", shape: [1, 5, 64] }],
    nodes: [
      ["Conv", ["images", "gains", "box"], "cells", { strides: [16, 16] }],
      ["Reshape", ["cells", "table"], "output0"],
    ],
    weights: [
      { name: "gains", shape: [5, 3, 1, 1], data: Array(15).fill(0) },
      { name: "box", data: [64, 64, 20, 20, 0.9] },
      { name: "table", type: "int64", data: [1, 5, 64] },
    ],
    metadata: { author: "Ultralytics", task: "detect", names: "{0: 'building'}", imgsz: "[128, 128]" },
  });
}

function sentinelScene() {
  const files = SENTINEL_BANDS.map((band, index) => {
    const pixel = index < 4 ? 10 : 20;
    return [`bands/${band}.tif`, bandFile(1000 + index, { pixel, size: 640 / pixel })];
  });
  const assets = Object.fromEntries(
    SENTINEL_BANDS.map((name) => [name, { href: `bands/${name}.tif`, roles: ["data"], bands: [{ name }] }]),
  );
  const item = { type: "Feature", stac_version: "1.1.0", id: "scene", geometry: null, properties: {}, assets };
  return { ...Object.fromEntries(files), "scene.json": JSON.stringify(item) };
}

/** What `thresholdModel` gives for the village, scaled as the publishing example scales it. */
function authorsOutput() {
  const logits = new Float32Array(2 * SIDE * SIDE);
  for (let at = 0; at < SIDE * SIDE; at++) {
    const scaled = IMAGENET.mean.map((mean, band) => (village[at * 3 + band] / 255 - mean) / IMAGENET.std[band]);
    logits[SIDE * SIDE + at] = (20 / 3) * (scaled[0] + scaled[1] + scaled[2]) - 10;
  }
  return encodeNpy(logits, [1, 2, SIDE, SIDE]);
}

const model = thresholdModel({ size: SIDE });
const classifier = colourClassifier({ asset: { href: "damage.onnx" } });
const FILES = {
  "damage.json": JSON.stringify(makeItem(classifier.model, classifier)),
  "damage.onnx": classifier.model,
  "item.json": JSON.stringify(makeItem(model, { size: SIDE })),
  "model.onnx": model,
  "roofs.onnx": model,
  "best.onnx": detector(),
  "carn_light.onnx": identityModel({ bands: SENTINEL_BANDS.length, size: "free" }),
  "ortho.tif": ortho(0, SIDE),
  "chip.tif": ortho(0, SIDE),
  "chips/west.tif": ortho(0, SIDE / 2),
  "chips/east.tif": ortho(SIDE / 2, SIDE / 2),
  "output.npy": authorsOutput(),
  "task.geojson": strips([0, SIDE]),
  "plots.geojson": strips([0, 100, { plot: "west" }], [100, SIDE, { plot: "east" }]),
  "osm.geojson": strips([0, 20]),
  "found.geojson": strips([0, 22]),
  "before.geojson": strips([0, 20, { class: "house" }], [40, 60, { class: "house" }]),
  "after.geojson": strips([0, 22, { class: "ruin" }], [80, 100, { class: "house" }]),
  "before.tif": bandFile((x) => (x < 4 ? 1 : 2), { pixel: 30 }),
  "after.tif": bandFile((x) => (x < 6 ? 1 : 2), { pixel: 30 }),
  ...sentinelScene(),
};

/** A user's folder for one test, with the package installed, but none of the files that `toBeWritten` names. */
export function makeExampleFolder(toBeWritten = []) {
  const folder = makeFolder(Object.fromEntries(Object.entries(FILES).filter(([name]) => !toBeWritten.includes(name))));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/mlm-infer"));
  symlinkSync(join(ROOT, "samples"), join(folder, "samples"));
  return folder;
}
