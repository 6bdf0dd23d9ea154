// Features to give to a run, placed in the pixels of a default `geotiff`, and models that answer for them.
import proj4 from "proj4";
import { onnx } from "./onnx.js";

const utm = proj4("+proj=utm +zone=33 +datum=WGS84", "EPSG:4326");
export const toLonLat = ([x, y], pixel = 1) => utm.forward([500000 + x * pixel, 4000000 - y * pixel]);
export function toPixel(position, pixel = 1) {
  const [east, north] = utm.inverse(position);
  return [(east - 500000) / pixel, (4000000 - north) / pixel];
}

const feature = (geometry, properties = {}) => ({ type: "Feature", properties, geometry });
export const corners = ([left, top, right, bottom]) => [
  [left, top],
  [left, bottom],
  [right, bottom],
  [right, top],
];
export function polygonAt(rings, properties, pixel) {
  const coordinates = rings.map((ring) => [...ring, ring[0]].map((point) => toLonLat(point, pixel)));
  return feature({ type: "Polygon", coordinates }, properties);
}
export const boxAt = (box, properties, pixel) => polygonAt([corners(box)], properties, pixel);
export const pointAt = (point, properties, pixel) =>
  feature({ type: "Point", coordinates: toLonLat(point, pixel) }, properties);
export const lineAt = (points, properties) =>
  feature({ type: "LineString", coordinates: points.map((point) => toLonLat(point)) }, properties);
export const collect = (features) => ({ type: "FeatureCollection", features });

const vector = (length) => ({ result: { shape: [-1, length], dim_order: ["batch", "class"], data_type: "float32" } });

/** Settings for `writeModel`: each band's mean, from 0 to 1, is ten times a class's logit. */
export function colourClassifier({ size = 32, ...settings } = {}) {
  const model = onnx({
    inputs: [{ name: "image", shape: ["N", 3, size, size] }],
    outputs: [{ name: "logits", shape: ["N", 3] }],
    nodes: [
      ["ReduceMean", "image", "means", { axes: [2, 3], keepdims: 0 }],
      ["Mul", ["means", "gain"], "logits"],
    ],
    weights: [{ name: "gain", data: [10] }],
  });
  return { model, size, task: "classification", classes: ["tile", "thatch", "metal"], output: vector(3), ...settings };
}

/** Settings for `writeModel`: the embedding is the first band of the input as it was stored, pixel by pixel. */
export function mirrorEmbedder({ size = 32, input, ...settings } = {}) {
  const model = onnx({
    inputs: [{ name: "image", shape: ["N", 3, size, size] }],
    outputs: [{ name: "logits", shape: ["N", size * size] }],
    nodes: [
      ["Gather", ["image", "first"], "red", { axis: 1 }],
      ["Flatten", "red", "logits"],
    ],
    weights: [{ name: "first", type: "int64", data: [0] }],
  });
  const unscaled = { value_scaling: null, ...input };
  return { model, size, task: "embedding", classes: [], input: unscaled, output: vector(size * size), ...settings };
}
