import { createIo } from "../../src/io/create-io.js";
import { nodeFiles } from "../../src/node/files.js";
import { nodeStore } from "../../src/node/store.js";
import { checkModel, readModel } from "../../src/plan/load.js";
import { resolveModel } from "../../src/plan/resolve.js";
import { toBytes } from "../support/bytes.js";
import { makeItem, onnx, thresholdModel } from "../support/onnx.js";

/** A context whose files, by name, lie in memory under /m. */
export function makeContext(files = {}, access = {}) {
  const blobs = Object.fromEntries(Object.entries(files).map(([name, content]) => [`/m/${name}`, toBytes(content)]));
  const io = createIo({ fetch, files: nodeFiles }, { blobs, ...access });
  const warnings = [];
  return { io, store: nodeStore, files: nodeFiles, base: "/m/", warnings, warn: (message) => warnings.push(message) };
}

/** Reads one of `files`, and gives the resolved model with its final `options`, and its `warnings` as one text. */
export async function read(name, files, options = {}) {
  const context = makeContext(files);
  const resolved = resolveModel({ model: await readModel(`/m/${name}`, options, context), options });
  return { ...resolved.model, options: resolved.options, warnings: context.warnings.join("\n") };
}

function makeFiles({ model = thresholdModel(), item, files, ...settings }) {
  return { "model.onnx": model, "item.json": item ?? makeItem(model, settings), ...files };
}

/** `settings` are those of `makeItem`, with `model`, more `files`, or a whole `item`. */
export const load = (settings = {}, options = {}) => read("item.json", makeFiles(settings), options);
export const inspect = (settings = {}, options = {}) =>
  checkModel("/m/item.json", options, makeContext(makeFiles(settings)));

/** A graph that has only its ends, each given as `name: shape`. */
export function makeGraph(inputs, outputs = { logits: ["N", 2, 64, 64] }, metadata = {}) {
  const ends = (shapes) =>
    Object.entries(shapes).map(([name, shape]) => (Array.isArray(shape) ? { name, shape } : { name, ...shape }));
  return onnx({ inputs: ends(inputs), outputs: ends(outputs), metadata });
}

/** What a channel's constant steps make of a value. */
export function applySteps(steps, value) {
  const apply = (x, { kind, gain, bias, min = -Infinity, max = Infinity }) =>
    kind === "linear" ? x * gain + bias : Math.min(Math.max(x, min), max);
  return Number(steps.reduce(apply, value).toFixed(6));
}
