import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as Ort from "onnxruntime-node";
import { type OpenSession, type SessionSpec, wrapSession } from "../engine/session.js";
import { InferError } from "../errors.js";

/** Loads faster than an import of it does. */
export const loadRuntime = (): typeof Ort => createRequire(import.meta.url)("onnxruntime-node");

const bytesOf = (content: string | Uint8Array) => (typeof content === "string" ? readFileSync(content) : content);

/** The runtime finds weights beside a model's file by itself. From anywhere else, they are handed over as bytes. */
function sourceOf({ model, externalData }: SessionSpec) {
  const sides = Object.entries(externalData);
  if (typeof model === "string" && sides.every(([path, content]) => content === join(dirname(model), path)))
    return { model };
  return { model: bytesOf(model), externalData: sides.map(([path, content]) => ({ path, data: bytesOf(content) })) };
}

export const openNodeSession: OpenSession = (spec) => {
  const { InferenceSession, Tensor, listSupportedBackends } = loadRuntime();
  const { provider, device, threads } = spec;
  // The runtime would drop a name that it does not know, and run on the CPU without a word.
  if (!listSupportedBackends().some(({ name }) => name === provider)) {
    throw new InferError("provider", `this build of ONNX Runtime has no ${provider}`);
  }
  const { model, ...external } = sourceOf(spec);
  const options: Ort.InferenceSession.SessionOptions = {
    ...external,
    executionProviders: [device === undefined ? provider : { name: provider, deviceId: device }],
    intraOpNumThreads: threads,
    // Its failures reach us as errors, and its warnings would bury ours.
    logSeverityLevel: 4,
    // Threads that spin while they wait take the cores that decode the next tiles.
    extra: { session: { intra_op: { allow_spinning: "0" } } },
    ...(provider === "dml" && { enableMemPattern: false }),
  };
  const create = () =>
    typeof model === "string" ? InferenceSession.create(model, options) : InferenceSession.create(model, options);
  return wrapSession<Ort.Tensor>(spec, create, (type, data, dims) => new Tensor(type, data, dims));
};
