import { types } from "node:util";
import { type CallOptions, holdOptionBlobs, parseCallOptions, splitOptions } from "../api/call-options.js";
import type { ActiveCall } from "../api/channel.js";
import { collectFeatures, createClient, inferOnce, receiveFeatures, streamFeatures } from "../api/client.js";
import { describeValue } from "../api/describe-value.js";
import { checkImagery } from "../api/imagery.js";
import { noteOwnTexts, rewordForLibrary } from "../api/library-wording.js";
import type { ImageryOr, Item, MapFeatures } from "../api/types.js";
import { ignore } from "../base/ignore.js";
import { isRecord } from "../base/json.js";
import { InferError, refuse, toInferError } from "../errors.js";
import { DIFF_OPTIONS, EVAL_OPTIONS } from "../jobs/compare/request.js";
import type { OptimizeReport } from "../optimize/report.js";
import type { CheckReport } from "../run/check-report.js";
import type { UserInput } from "../run/platform.js";
import { PART_BYTES } from "../run/workers/rpc.js";
import type { DiffReport, EvalReport } from "../vector/eval/report.js";
import { holdBlobs } from "../vector/read/source.js";
import type { CompareArguments, NodeSteps } from "./backend.js";
import { startBackend } from "./child.js";
import type { ChangeFeature, Changes, CompareSource, DiffOptions, EvalOptions } from "./compare-types.js";
import { splitFeatureOptions, splitJobOptions, toPath, toPaths } from "./job-options.js";
import type { FeatureOptions, NodeModel, OptimizeOptions, OutputPaths, SaveOptions, SaveReport } from "./types.js";

function toSendable(input: Item): UserInput {
  if (input instanceof URL) return input.href;
  // Unlike instanceof, these work across realms, as in Jest.
  if (types.isAnyArrayBuffer(input)) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof Promise || Symbol.asyncIterator in Object(input) || input instanceof Response) {
    throw new InferError("option", "Found a promise, a stream or a response where an input was expected.", {
      hint: "Wait for its bytes, and give those.",
    });
  }
  if (typeof input === "string" || (typeof input === "object" && input !== null)) return input;
  throw new InferError("option", `Found ${String(input)} where an input was expected.`, {
    hint: "Give a path, a URL, bytes or a parsed item.",
  });
}

/** Files go in parts: the channel cannot carry a Blob, and copying a large array at once would stall the caller. */
async function send({ steps }: ActiveCall<NodeSteps>, given: Item[]): Promise<void> {
  const inputs = given.map(toSendable);
  for (const [i, input] of inputs.entries()) {
    const key = `file ${i}`;
    if (input instanceof Uint8Array && input.length > PART_BYTES) {
      for (let at = 0; at < input.length; at += PART_BYTES)
        await steps.upload(key, input.subarray(at, at + PART_BYTES));
      inputs[i] = {};
    } else if (input instanceof Blob) {
      // An empty file has one part too.
      for (let at = 0; at === 0 || at < input.size; at += PART_BYTES) {
        await steps.upload(key, new Uint8Array(await input.slice(at, at + PART_BYTES).arrayBuffer()));
      }
      inputs[i] = { name: "name" in input ? input.name : undefined };
    }
  }
  await steps.receive(inputs, { cwd: process.cwd(), env: { ...process.env } });
}

const client = createClient({ open: startBackend, send, reword: rewordForLibrary });

/** Loads and checks a model once, to run it many times. Its options are the defaults of its calls. */
export async function loadModel(item: Item, options?: SaveOptions): Promise<NodeModel> {
  const [defaults, loading] = splitJobOptions(options);
  const { model, beginRun } = await client.open(item, loading);

  async function beginFeatures(imagery: unknown, options?: FeatureOptions) {
    const [own, rest] = splitFeatureOptions(options);
    const { summary, queue } = { ...defaults, ...own };
    const call = await beginRun(imagery, rest);
    noteOwnTexts(call.terms, [summary]);
    // A failure reaches the first feature too.
    if (summary !== undefined || queue !== undefined) call.steps.streamJob({ summary, queue }).catch(ignore);
    return call;
  }

  async function save(imagery: unknown, output: OutputPaths, options?: SaveOptions): Promise<SaveReport> {
    const [paths, [own, rest]] = [toPaths(output), splitJobOptions(options)];
    const job = { ...defaults, ...own };
    const { steps, terms, end } = await beginRun(imagery, rest);
    noteOwnTexts(terms, [paths, Object.values(job)]);
    return steps.save(paths, job, rest?.tags != null).finally(end);
  }

  const features = (imagery: unknown, options?: FeatureOptions) =>
    streamFeatures(() => beginFeatures(imagery, options));
  const infer = (imagery: unknown, options?: FeatureOptions) => collectFeatures(features(imagery, options));
  return { ...model, features, infer, save: save as NodeModel["save"] };
}

/** Runs a model on imagery, and gives all its features. */
export async function infer<Json>(
  item: Item,
  imagery: ImageryOr<Json>,
  options?: FeatureOptions,
): Promise<MapFeatures> {
  splitFeatureOptions(options);
  return inferOnce(() => loadModel(item, options), imagery, options);
}

/** Runs `use` on a call that loads no model for later. */
async function withCall<T>(given: CallOptions, use: (call: ActiveCall<NodeSteps>) => Promise<T>): Promise<T> {
  const call = client.begin(await holdOptionBlobs(given));
  try {
    return await use(call);
  } catch (error) {
    throw toInferError(error);
  } finally {
    void call.end();
  }
}

/** Says whether a model can run, and on this imagery, and what a run would decide. Its faults do not reject. */
export async function check<Json>(item: Item, imagery?: ImageryOr<Json>, options?: SaveOptions): Promise<CheckReport> {
  const checked = checkImagery(imagery ?? []);
  return withCall(parseCallOptions(splitJobOptions(options)[1]), async (call) => {
    await client.sendInputs(call, [item], checked);
    const report = await call.steps.check();
    const { reword, terms } = call;
    return {
      ...report,
      model: report.model && (terms.held.get(report.model) ?? report.model),
      problems: report.problems.map((problem) => ({
        ...problem,
        where: reword(problem.where),
        message: reword(problem.message),
      })),
      plan: report.plan.map(reword),
      scenes: report.scenes.map((scene) => (terms.held.has(scene.item ?? "") ? { ...scene, item: null } : scene)),
    };
  });
}

/**
 * Writes a faster model that agrees with the original on this imagery, as the item `output` and an ONNX file beside it.
 * Rejects, and writes nothing, when no candidate is both faster and close enough.
 */
export async function optimize<Json>(
  item: Item,
  imagery: ImageryOr<Json>,
  output: string | URL,
  options?: OptimizeOptions,
): Promise<OptimizeReport> {
  const [path, ...others] = toPaths(output);
  if (others.length > 0) refuse("The output is a list, and optimize writes one item.", 'Give one such as "item.json".');
  const [own, rest] = splitOptions(options, ["minAgreement", "force"]);
  const checked = checkImagery(imagery);
  return withCall(parseCallOptions(rest), async (call) => {
    noteOwnTexts(call.terms, [path]);
    await client.sendInputs(call, [item], checked);
    return call.steps.optimize({ ...own, output: path });
  });
}

const isPixels = (source: CompareSource) => isRecord(source) && "data" in source && !("type" in source);

function toAddress(imagery: unknown): string {
  if (typeof imagery === "string" || imagery instanceof URL) return String(imagery);
  refuse(
    `imagery is ${describeValue(imagery)}; expected a path or a URL.`,
    "The picture is drawn over files or tiles.",
  );
}

/** Checks the arguments of `diff` or `evaluate`, and runs `use` on a call for them. */
async function compare<T>(
  name: "diff" | "evaluate",
  sources: CompareSource[],
  given: DiffOptions | undefined,
  use: (call: ActiveCall<NodeSteps>, request: CompareArguments) => Promise<T>,
): Promise<T> {
  const [own, rest] = splitOptions(given, ["distance", "ignoreClass", "output", "summary", "imagery"]);
  const { distance, ignoreClass, output, summary, imagery } = own;
  const parsed = parseCallOptions(rest);
  const known: string[] = [...(name === "diff" ? DIFF_OPTIONS : EVAL_OPTIONS), "iou", "allowHosts", "allowDirs"];
  const unknown = parsed.tags ? "tags" : Object.keys(parsed.options).find((option) => !known.includes(option));
  if (unknown) refuse(`${name} has no option ${unknown}.`, "Leave it out.");
  if (distance !== undefined && !(distance > 0 && Number.isFinite(distance)))
    refuse(`distance is ${distance}; expected a number above 0.`, "Give it in metres.");
  if (summary !== undefined && (name !== "diff" || output === undefined))
    refuse("summary is written only by diff, beside its output.", "Give an output too, or leave it out.");
  const rasters = checkImagery(sources.filter(isPixels));
  const request: CompareArguments = {
    sources: await Promise.all(sources.map((source) => (isPixels(source) ? undefined : holdBlobs(toSendable(source))))),
    distance,
    ignoreClass,
    imagery: imagery === undefined ? undefined : [imagery].flat().map(toAddress),
    output:
      output === undefined ? undefined : { paths: toPaths(output), summary: summary && toPath(summary, "summary") },
  };
  return withCall(parsed, async (call) => {
    noteOwnTexts(call.terms, [request.sources, request.imagery, request.output?.paths, request.output?.summary]);
    call.terms.hasMemory ||= request.sources.some((source) => typeof source !== "string");
    await client.sendInputs(call, [], rasters);
    return use(call, request);
  });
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
