/** Writes tiny ONNX models and their items, so that tests need no Python and no committed binaries. */
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const TYPES = {
  float32: [1, Float32Array],
  uint8: [2, Uint8Array],
  int8: [3, Int8Array],
  int32: [6, Int32Array],
  int64: [7, BigInt64Array],
  string: [8],
  bool: [9, Uint8Array],
  float16: [10, Uint16Array],
  float64: [11, Float64Array],
};

/** ONNX's code for a type, as the `to` of a Cast needs it. */
export const typeCode = (type) => TYPES[type][0];

function varint(number) {
  const bytes = [];
  let rest = BigInt.asUintN(64, BigInt(number));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.from([...bytes, Number(rest)]);
}

const integer = (field, value) => Buffer.concat([varint(field * 8), varint(value)]);
const float = (field, value) => Buffer.concat([varint(field * 8 + 5), Buffer.from(Float32Array.of(value).buffer)]);

function message(field, ...parts) {
  const body = Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
  return Buffer.concat([varint(field * 8 + 2), varint(body.length), body]);
}

const pair = (field, key, value) => message(field, message(1, key), message(2, value));

function tensor({ name = "", type = "float32", shape, data, location }) {
  const [code, Values] = TYPES[type];
  const content =
    location !== undefined
      ? [pair(13, "location", location), integer(14, 1)]
      : type === "string"
        ? data.map((text) => message(6, text))
        : [message(9, Values.from(data, type === "int64" ? BigInt : undefined).buffer)];
  return [...(shape ?? [data.length]).map((size) => integer(1, size)), integer(2, code), message(8, name), ...content];
}

function valueInfo(field, { name, type = "float32", shape, keys }) {
  if (keys) {
    const map = message(5, integer(1, typeCode(keys)), message(2, message(1, integer(1, typeCode(type)))));
    return message(field, message(1, name), message(2, message(4, message(1, map))));
  }
  const dimensions = shape?.map((size) => message(1, typeof size === "string" ? message(2, size) : integer(1, size)));
  const tensorType = message(1, integer(1, typeCode(type)), dimensions ? message(2, dimensions) : []);
  return message(field, message(1, name), message(2, tensorType));
}

function attribute([name, value]) {
  const typed = (kind, ...parts) => message(5, message(1, name), ...parts, integer(20, kind));
  if (typeof value === "string") return typed(3, message(4, value));
  if (typeof value[0] === "string") return typed(8, ...value.map((entry) => message(9, entry)));
  if (value.floats) return typed(6, ...value.floats.map((entry) => float(7, entry)));
  if (Array.isArray(value)) return typed(7, ...value.map((entry) => integer(8, entry)));
  if (typeof value === "number")
    return Number.isInteger(value) ? typed(2, integer(3, value)) : typed(1, float(2, value));
  if ("float" in value) return typed(1, float(2, value.float));
  return value.nodes ? typed(5, message(6, graph(value))) : typed(4, message(5, tensor(value)));
}

const ML_DOMAIN = "ai.onnx.ml";
const ML_OPERATORS = /Classifier$|Regressor$|^ArrayFeatureExtractor$|^ZipMap$/;

function node([operator, inputs, outputs, attributes = {}]) {
  const names = (field, list) => [list].flat().map((name) => message(field, name));
  return message(
    1,
    names(1, inputs),
    names(2, outputs),
    message(4, operator),
    ML_OPERATORS.test(operator) ? message(7, ML_DOMAIN) : [],
    Object.entries(attributes).map(attribute),
  );
}

function graph({ inputs = [], outputs = [], nodes = [], weights = [] }) {
  return [
    ...nodes.map(node),
    message(2, "test"),
    ...weights.map((weight) => message(5, tensor(weight))),
    ...inputs.map((input) => valueInfo(11, input)),
    ...outputs.map((output) => valueInfo(12, output)),
  ];
}

/**
 * The bytes of an ONNX file (of `opset`, by default 17).
 * - `inputs`, `outputs`: `{ name, type = "float32", shape }`, with a string for a free size. With `keys`, a type, it is
 *   a ZipMap's list of maps.
 * - `nodes`: `[operator, inputs, outputs, attributes]`. An attribute is an integer or a string, a list of either,
 *   a fraction, `{ float }` or `{ floats }`, a tensor like a weight, or a graph.
 * - `weights`: `{ name, type = "float32", shape = [data.length], data }`, or `location` for external data.
 */
export function onnx({ metadata = {}, opset = 17, ...parts }) {
  const properties = Object.entries(metadata).map(([key, value]) => pair(14, key, value));
  const usesMl = parts.nodes?.some(([operator]) => ML_OPERATORS.test(operator));
  const opsets = [message(8, integer(2, opset)), ...(usesMl ? [message(8, message(1, ML_DOMAIN), integer(2, 1))] : [])];
  return Buffer.concat([integer(1, 8), message(7, graph(parts)), ...opsets, ...properties]);
}

/** `size` is a side, or "free". */
const imageShape = (batch, channels, size) => [batch, channels, ...(size === "free" ? ["H", "W"] : [size, size])];

/** Logits of two classes: class 1 where the mean of the scaled bands is above 0.5, and 0 elsewhere. */
export function thresholdModel({ bands = 3, size = 64, batch = "N", metadata } = {}) {
  const gains = [...Array(bands).fill(0), ...Array(bands).fill(20 / bands)];
  return onnx({
    inputs: [{ name: "image", shape: imageShape(batch, bands, size) }],
    outputs: [{ name: "logits", shape: imageShape(batch, 2, size) }],
    nodes: [["Conv", ["image", "gains", "biases"], "logits"]],
    weights: [
      { name: "gains", shape: [2, bands, 1, 1], data: gains },
      { name: "biases", data: [0, -10] },
    ],
    metadata,
  });
}

/** Gives back its input: run as a regression, it shows exactly what a model is fed. */
export function identityModel({ bands = 3, size = 64, batch = "N", metadata } = {}) {
  const shape = imageShape(batch, bands, size);
  const [inputs, outputs] = [[{ name: "image", shape }], [{ name: "logits", shape }]];
  return onnx({ inputs, outputs, nodes: [["Identity", "image", "logits"]], metadata });
}

export const multihash = (bytes) => `1220${createHash("sha256").update(bytes).digest("hex")}`;

/**
 * An MLM 1.5 item for `model` (its bytes) at model.onnx, which by default fits `thresholdModel()`: RGB over 255.
 * `input`, `output`, `properties` and `asset` are laid over those parts of it.
 */
export function makeItem(model, settings = {}) {
  const { id = "bright", task = "semantic-segmentation", bands = ["red", "green", "blue"], size = 64 } = settings;
  const { classes = task === "regression" ? [] : ["background", "bright"] } = settings;
  const structure = (channels, axis) => ({
    shape: imageShape(-1, channels, size === "free" ? -1 : size),
    dim_order: ["batch", axis, "height", "width"],
    data_type: "float32",
  });
  const input = {
    name: "image",
    bands,
    input: structure(bands.length, "bands"),
    value_scaling: [{ type: "scale", value: 255 }],
    ...settings.input,
  };
  const output = {
    name: "logits",
    tasks: [task],
    result: structure(classes.length || bands.length, "channel"),
    "classification:classes": classes.map((name, value) => ({ value, name, description: name })),
    ...settings.output,
  };
  const asset = {
    href: "model.onnx",
    roles: ["mlm:model"],
    "mlm:artifact_type": "onnx",
    "file:checksum": multihash(model),
    ...settings.asset,
  };
  return {
    type: "Feature",
    stac_version: "1.1.0",
    stac_extensions: ["https://stac-extensions.github.io/mlm/v1.5.0/schema.json"],
    id,
    geometry: null,
    properties: {
      datetime: "2025-01-01T00:00:00Z",
      "mlm:name": id,
      "mlm:architecture": "test",
      "mlm:tasks": [task],
      "mlm:input": [input],
      "mlm:output": [output],
      ...settings.properties,
    },
    assets: { model: asset },
    links: [],
  };
}

/** Writes model.onnx and item.json into `folder`, and gives the item's path. `settings` are those of `makeItem`. */
export function writeModel(folder, { model, ...settings } = {}) {
  const make = settings.task === "regression" ? identityModel : thresholdModel;
  const bytes = model ?? make({ bands: settings.bands?.length, size: settings.size });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "model.onnx"), bytes);
  writeFileSync(join(folder, "item.json"), JSON.stringify(makeItem(bytes, settings), null, 2));
  return join(folder, "item.json");
}
