import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { holdOptionBlobs, parseCallOptions } from "../api/call-options.js";
import type { ActiveCall } from "../api/channel.js";
import { createClient, receiveFeatures } from "../api/client.js";
import type { Imagery, InferOptions, Item, LoadedModel, MapFeatures } from "../api/types.js";
import { InferError, refuse } from "../errors.js";
import { percentDecode } from "../io/href.js";
import { DIFF_OPTIONS, EVAL_OPTIONS } from "../jobs/compare/request.js";
import type { OptimizeReport } from "../optimize/report.js";
import type { UserInput } from "../run/platform.js";
import { PART_BYTES } from "../run/workers/rpc.js";
import type { DiffReport, EvalReport } from "../vector/eval/report.js";
import { holdBlobs } from "../vector/read/source.js";
import type { CompareArguments, NodeSteps } from "./backend.js";
import { startBackend } from "./child.js";
import type { ChangeFeature, Changes, CompareSource, DiffOptions, EvalOptions } from "./compare-types.js";

type OutputPaths = string | URL | (string | URL)[];

interface SaveOptions extends InferOptions {
  /** A .tif file that also gets each class's probability, a band each. */
  probabilities?: string | URL;
}

export interface OptimizeOptions extends InferOptions {
  /** The least agreement with the original, from 0 to 1. By default 0.97. */
  minAgreement?: number;
  /** Replaces a file at the output's path even if `optimize` did not write it. */
  force?: boolean;
}

/** A model in Node, which can also write files. */
export interface NodeModel extends LoadedModel {
  /** Writes the result to one or more files, each in the format of its extension. This is how to get a raster. */
  save(imagery: Imagery, output: OutputPaths, options?: SaveOptions): Promise<void>;
}

function toSendable(input: Item): UserInput {
  if (input instanceof URL) return input.href;
  // Unlike instanceof, these work across realms, as in Jest.
  if (types.isAnyArrayBuffer(input)) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof Promise || Symbol.asyncIterator in Object(input) || input instanceof Response) {
    throw new InferError("option", "Found a promise, a stream or a response where an item or imagery was expected.", {
      hint: "Wait for its bytes, and give those.",
    });
  }
  if (typeof input === "string" || (typeof input === "object" && input !== null)) return input;
  throw new InferError("option", `Found ${String(input)} where an item or imagery was expected.`, {
    hint: "Give a path, a URL, bytes or a parsed item.",
  });
}

/** Files go in parts: the channel cannot carry a Blob, and copying a large array at once would stall the caller. */
async function send({ steps }: ActiveCall<NodeSteps>, given: Item[]): Promise<void> {
  const inputs = given.map(toSendable);
  for (const [i, input] of inputs.entries()) {
    if (input instanceof Uint8Array && input.length > PART_BYTES) {
      for (let at = 0; at < input.length; at += PART_BYTES) await steps.upload(i, input.subarray(at, at + PART_BYTES));
      inputs[i] = {};
    } else if (input instanceof Blob) {
      // An empty file has one part too.
      for (let at = 0; at === 0 || at < input.size; at += PART_BYTES) {
        await steps.upload(i, new Uint8Array(await input.slice(at, at + PART_BYTES).arrayBuffer()));
      }
      inputs[i] = { name: "name" in input ? input.name : undefined };
    }
  }
  await steps.receive(inputs, { cwd: process.cwd(), env: { ...process.env } });
}

function toPaths(output: OutputPaths): string[] {
  const paths = [output]
    .flat()
    .map((path) =>
      path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) + percentDecode(path.hash) : path,
    );
  // The command's "-" is standard output, and the library prints nothing.
  if (paths.length > 0 && paths.every((path) => typeof path === "string" && path !== "-")) return paths as string[];
  throw new InferError("option", "The output is not a file's path, or a list of them.", {
    hint: 'Give one such as "result.tif".',
  });
}

const client = createClient({ open: startBackend, send });

/** Loads and checks a model once, to run it many times. Its options are the defaults of its calls. */
export async function loadModel(item: Item, options?: InferOptions): Promise<NodeModel> {
  const { model, beginRun } = await client.open(item, options);
  async function save(imagery: Imagery, output: OutputPaths, options?: SaveOptions): Promise<void> {
    const paths = toPaths(output);
    const { probabilities, ...rest } = options ?? {};
    const [scores] = probabilities === undefined ? [] : toPaths(probabilities);
    const { steps, end } = await beginRun(imagery, scores === undefined ? options : rest);
    await steps.save(paths, scores).finally(end);
  }
  return { ...model, save };
}

/** Runs a model on imagery, and gives all its features. */
export function infer(item: Item, imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
  return client.infer(item, imagery, options);
}

/**
 * Writes a faster model that agrees with the original on this imagery, as the item `output` and an ONNX file beside it.
 * Rejects, and writes nothing, when no candidate is both faster and close enough.
 */
export async function optimize(
  item: Item,
  imagery: Imagery,
  output: string | URL,
  options?: OptimizeOptions,
): Promise<OptimizeReport> {
  const [path, ...others] = toPaths(output);
  if (others.length > 0) refuse("The output is a list, and optimize writes one item.", 'Give one such as "item.json".');
  const { minAgreement, force, ...rest } = options ?? {};
  const call = client.begin(await holdOptionBlobs(parseCallOptions(typeof options === "object" ? rest : options)));
  try {
    await call.until(send(call, [item, imagery].flat()));
    return await call.steps.optimize({ output: path, minAgreement, force });
  } finally {
    void call.end();
  }
}

/** Checks the arguments of `diff` or `evaluate`, and runs `use` on a call for them. */
async function compare<T>(
  name: "diff" | "evaluate",
  sources: CompareSource[],
  given: DiffOptions | undefined,
  use: (call: ActiveCall<NodeSteps>, request: CompareArguments) => Promise<T>,
): Promise<T> {
  const { distance, ignoreClass, output, summary, imagery, ...rest } = given ?? {};
  const parsed = parseCallOptions(typeof given === "object" ? rest : given);
  const known: string[] = [...(name === "diff" ? DIFF_OPTIONS : EVAL_OPTIONS), "iou", "allowHosts", "allowDirs"];
  const unknown = Object.keys(parsed.options).find((option) => !known.includes(option));
  if (unknown) refuse(`${name} has no option ${unknown}.`, "Leave it out.");
  if (distance !== undefined && !(distance > 0 && Number.isFinite(distance)))
    refuse(`distance is ${distance}; expected a number above 0.`, "Give it in metres.");
  if (summary !== undefined && (name !== "diff" || output === undefined))
    refuse("summary is written only by diff, beside its output.", "Give an output too, or leave it out.");
  const request: CompareArguments = {
    sources: await Promise.all(sources.map(toSendable).map(holdBlobs)),
    distance,
    ignoreClass,
    imagery: imagery === undefined ? undefined : [imagery].flat().map(String),
    output: output === undefined ? undefined : { paths: toPaths(output), summary: summary && toPaths(summary)[0] },
  };
  const call = client.begin(await holdOptionBlobs(parsed));
  try {
    await call.until(send(call, []));
    return await use(call, request);
  } finally {
    void call.end();
  }
}

/** Writes what changed between two results to files, and counts it. */
export function diff(
  before: CompareSource,
  after: CompareSource,
  options: DiffOptions & Required<Pick<DiffOptions, "output">>,
): Promise<DiffReport>;
/** Gives what changed between two results: each feature with its `change`, or each changed region of two rasters. */
export function diff(before: CompareSource, after: CompareSource, options?: DiffOptions): Promise<Changes>;
export function diff(before: CompareSource, after: CompareSource, options?: DiffOptions) {
  return compare("diff", [before, after], options, async (call, request): Promise<DiffReport | Changes> => {
    await call.steps.diff(request);
    const features: ChangeFeature[] = [];
    if (!request.output) for await (const feature of receiveFeatures(call)) features.push(feature);
    const report = await call.steps.getDiffReport();
    return request.output ? report : { type: "FeatureCollection", features, ...report };
  });
}

/** Scores predictions against ground truth: features by their matches, and two class rasters by their pixels. */
export function evaluate(found: CompareSource, truth: CompareSource, options?: EvalOptions): Promise<EvalReport> {
  return compare("evaluate", [found, truth], options, ({ steps }, request) => steps.evaluate(request));
}
