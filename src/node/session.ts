import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as Ort from "onnxruntime-node";
import type { Provider } from "../engine/providers.js";
import { type OpenSession, type SessionSpec, wrapSession } from "../engine/session.js";
import { getMessage, InferError } from "../errors.js";
import { addOutput } from "../model/onnx/add-output.js";
import { createExactSession, type Int8Remedy } from "./exact-int8.js";

/** The systems for which onnxruntime-node has a binary. */
const PLATFORMS = ["linux/x64", "linux/arm64", "win32/x64", "win32/arm64", "darwin/arm64"];
/** The other execution providers ignore or reject a device id. */
const NUMBERED_DEVICES: Provider[] = ["cuda", "dml"];

function explainLoadFailure(cause: unknown): InferError {
  const here = `${process.platform}/${process.arch}`;
  const page = "The browser page runs anywhere: see browser.md in the manual.";
  if (PLATFORMS.includes(here)) {
    return new InferError("provider", `ONNX Runtime could not be loaded: ${getMessage(cause).split("\n")[0]}`, {
      hint: `Install mlm-infer again. It needs glibc on Linux, and the Visual C++ runtime on Windows. ${page}`,
      cause,
    });
  }
  const rosetta = process.platform === "darwin" ? "On Apple silicon, install the arm64 build of Node. " : "";
  return new InferError("provider", `ONNX Runtime has no build for ${here}, only for ${PLATFORMS.join(", ")}.`, {
    hint: rosetta + page,
    cause,
  });
}

/** `require` loads it faster than `import`. Only for threads of our own, as it changes a global. */
export function loadRuntime(): typeof Ort {
  // From Node 24 on, ONNX Runtime puts float16 data in a Float16Array, which its native binding reads as empty.
  Reflect.deleteProperty(globalThis, "Float16Array");
  try {
    return createRequire(import.meta.url)("onnxruntime-node");
  } catch (cause) {
    throw explainLoadFailure(cause);
  }
}

const readBytes = (content: string | Uint8Array) => (typeof content === "string" ? readFileSync(content) : content);

/** ONNX Runtime finds external data beside the model file by itself. From anywhere else, it is passed as bytes. */
async function readModelSource({ model, externalData, conversion }: SessionSpec, unsign: boolean) {
  const weights = Object.entries(externalData);
  const zipped = conversion?.zipped;
  const beside =
    typeof model === "string" && weights.every(([path, content]) => content === join(dirname(model), path));
  if (beside && !zipped && !unsign) return { model };

  const files = Object.fromEntries(weights.map(([path, content]) => [path, readBytes(content)]));
  let bytes = readBytes(model);
  if (unsign) bytes = (await import("../rewrite/unsign-weights.js")).unsignWeights(bytes, files);
  return {
    model: addOutput(bytes, zipped),
    externalData: Object.entries(files).map(([path, data]) => ({ path, data })),
  };
}

export const openNodeSession: OpenSession = (spec) => {
  const { InferenceSession, Tensor, listSupportedBackends } = loadRuntime();
  const { provider, device, threads } = spec;
  if (!listSupportedBackends().some(({ name }) => name === provider)) {
    throw new InferError("provider", `this build of ONNX Runtime has no ${provider}`);
  }
  const numbered = device !== undefined && NUMBERED_DEVICES.includes(provider);

  async function createWith({ settings, unsign }: Int8Remedy) {
    const { model, ...external } = await readModelSource(spec, unsign);
    const options: Ort.InferenceSession.SessionOptions = {
      ...external,
      executionProviders: [numbered ? { name: provider, deviceId: device } : provider],
      intraOpNumThreads: threads,
      // Its failures reach us as errors, and its warnings would bury ours.
      logSeverityLevel: 4,
      // Threads that spin while they wait take the cores that decode the next tiles.
      extra: { session: { ...settings, intra_op: { allow_spinning: "0" } } },
      // DirectML cannot use it. On a CPU it gains no time, and holds the memory for a tile twice.
      enableMemPattern: provider !== "dml" && provider !== "cpu",
    };
    return typeof model === "string"
      ? InferenceSession.create(model, options)
      : InferenceSession.create(model, options);
  }

  const create = () => createExactSession(spec.hasQLinearMatMul ?? false, createWith);
  return wrapSession<Ort.Tensor>(spec, create, (type, data, dims) => new Tensor(type, data, dims));
};
