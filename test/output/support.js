import { crsFromEpsg } from "../../src/geo/crs.js";
import { openOutputs } from "../../src/node/output/open.js";

const UTM = await crsFromEpsg(32645);
export const CLASSES = [
  { value: 1, name: "building", colour: "ff0000" },
  { value: 2, name: `<b>tree</b> & "bush"` },
];
export const COLUMNS = [
  { name: "class", type: "string" },
  { name: "class_value", type: "integer" },
  { name: "area_m2", type: "number" },
];

export function makeGrid(width, height, transform = [0.5, 0, 350_000, 0, -0.5, 3_060_000], crs = UTM) {
  return { width, height, transform, crs };
}

export function makeSchema(changes = {}) {
  return {
    model: { name: "Test model", sha256: "ab".repeat(32) },
    task: "semantic-segmentation",
    classes: CLASSES,
    features: { kind: "polygon", columns: COLUMNS },
    raster: { type: "uint8", bands: ["class"], nodata: 255 },
    scenes: [{ name: "scene", grid: makeGrid(100, 80) }],
    zones: [],
    decisions: [],
    ...changes,
  };
}

export function square(x, y, side) {
  return Float64Array.of(x, y, x + side, y, x + side, y + side, x, y + side);
}

export function makeFeature(x = 85.5, y = 27.6, classValue = 1, area = 10) {
  const properties = { class: CLASSES[classValue - 1].name, class_value: classValue, area_m2: area };
  return { kind: "polygon", parts: [[square(x, y, 0.0001)]], decimals: 7, properties };
}

async function renderGrey(_scene, { width, height }) {
  return new Uint8ClampedArray(4 * width * height).map((_, i) => (i % 4 === 3 ? 255 : 128));
}

export function open(request, schema = makeSchema(), render = renderGrey) {
  return openOutputs({ paths: [], ...request }, schema, render);
}

export async function write(request, schema, batches, render) {
  const outputs = await open(request, schema, render);
  for (const batch of batches) await outputs.write({ features: [], rasters: [], ...batch });
  await outputs.finish();
}

export function createMemorySink() {
  const chunks = [];
  return { chunks, write: async (bytes) => void chunks.push(Buffer.from(bytes)), bytes: () => Buffer.concat(chunks) };
}
