import { ignore } from "../base/ignore.js";
import { aborted, getMessage, InferError } from "../errors.js";
import type { TensorType } from "../model/model.js";
import type { Batching } from "./batcher.js";
import { type OutputConversion, planFetches } from "./classifier-output.js";
import { type GraphEnds, planCall } from "./graph-ends.js";
import type { Provider } from "./providers.js";
import type { Infer, RawData, RawTensors } from "./tensor.js";

/** Where a rewritten graph says that its large weights are. */
export const REWRITTEN_WEIGHTS = "weights.bin";

/** Paths, or bytes. */
export interface RewrittenFiles<Content = string | Uint8Array> {
  model: Content;
  weights: Content;
}

/** A cheaper graph that gives the original's outputs, but for rounding. */
export interface RewrittenGraph extends RewrittenFiles {
  /** The names of the passes that made it. */
  passes: string[];
  /** It holds only for images whose height and width are multiples of this. */
  step: number;
  /** Where those two are among the axes of each image input. */
  spatialAxes: Record<string, number[]>;
  ends?: GraphEnds;
}

/** All that a worker needs to start a model. */
export interface SessionSpec {
  /** Equal for specs that can share a session. */
  key: string;
  name: string;
  /** A path, or bytes. */
  model: string | Uint8Array;
  externalData: Record<string, string | Uint8Array>;
  rewritten?: RewrittenGraph;
  /** Set when `model` is itself a rewritten graph, with other inputs or outputs than the original's. */
  ends?: GraphEnds;
  hasQLinearMatMul?: boolean;
  /** The outputs to compute. */
  outputs: string[];
  /** Set when the first of them is no numeric tensor. */
  conversion?: OutputConversion;
  provider: Provider;
  device?: number;
  threads: number;
  batching: Batching;
  /** A promptable model's second graph, which runs every call that has the input `prompt`. */
  decoder?: { spec: SessionSpec; prompt: string };
}

export interface Session {
  run: Infer;
  close(): Promise<void>;
}

/** A host's ONNX Runtime. */
export type OpenSession = (spec: SessionSpec) => Promise<Session>;

/** The part of the interface that onnxruntime-node and onnxruntime-web share. */
interface OrtSession<Tensor> {
  run(
    feeds: Record<string, Tensor>,
    fetches: string[],
  ): Promise<Record<string, { type: string; dims: readonly number[]; data: unknown }>>;
  release(): Promise<void>;
}

const RUN_FAILED =
  "If it fails only where it finds nothing, export it again so that it can give an empty result. " +
  "Otherwise try another --tile-size or a smaller --batch-size.";

/** Tiles may still be queued for a closed session. A native call that a thread's end overtakes aborts the process. */
function closeWhenIdle({ run, close }: Session): Session {
  let isClosed = false;
  let idle: Promise<unknown> = Promise.resolve();
  return {
    async run(inputs) {
      if (isClosed) throw aborted();
      const outputs = run(inputs);
      idle = Promise.allSettled([idle, outputs]).then(ignore);
      return outputs;
    },
    close() {
      isClosed = true;
      return idle.then(close);
    },
  };
}

/** Starts a session of either runtime, and turns its failures into InferErrors. */
export async function wrapSession<Tensor>(
  spec: SessionSpec,
  create: () => Promise<OrtSession<Tensor>>,
  toTensor: (type: TensorType, data: RawData, dims: readonly number[]) => Tensor,
): Promise<Session> {
  const onDevice = spec.provider === "cpu" ? "" : `It was on ${spec.provider}, so try --provider cpu first. `;
  const failure = (what: string, hint: string) => (cause: unknown) => {
    if (cause instanceof InferError) throw cause;
    const message = `${spec.name} ${what}: ${getMessage(cause).trim()}`;
    throw new InferError("model", message, { hint: onDevice + hint, cause });
  };
  const session = await create().catch(
    failure("could not be loaded by ONNX Runtime", "Export it again, with standard operators."),
  );

  async function run(inputs: RawTensors): Promise<RawTensors> {
    const call = planCall(inputs, spec.outputs, spec.ends);
    const { fetches, convert } = planFetches(call.fetches, spec.conversion);
    const feeds = call.feeds.map(([name, { type, data, dims }]) => [name, toTensor(type, data, dims)]);
    const [image] = Object.values(inputs);
    const outputs = await session
      .run(Object.fromEntries(feeds), fetches)
      .catch((cause) => failure(`failed on an input of [${image.dims.join(", ")}]`, RUN_FAILED)(cause));
    const results = call.fetches.map((name, i) => {
      const { type, dims, data } = outputs[fetches[i]];
      return [name, convert({ type, dims, data })];
    });
    return call.readOutputs(Object.fromEntries(results));
  }

  return closeWhenIdle({ run, close: () => session.release() });
}
