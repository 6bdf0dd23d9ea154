import { asObject } from "../base/json.js";
import { baseName, redact, resolveHref } from "../io/href.js";
import type { LoadOptions } from "../options.js";
import { announceDownloads, warnOfTerms } from "./announce.js";
import { assembleModel } from "./assemble.js";
import { listAssets } from "./assets.js";
import { splitInputs } from "./auxiliary.js";
import { listCandidates } from "./candidates.js";
import { describeItem } from "./describe.js";
import type { ItemAsset, ItemDescription } from "./description.js";
import { ItemField } from "./field.js";
import { matchInputs } from "./inputs.js";
import type { MetadataHints } from "./metadata/hints.js";
import { readHints } from "./metadata/index.js";
import type { Candidates, Model } from "./model.js";
import { readNotice } from "./notice.js";
import { ProblemReport } from "./report.js";
import { type ItemSource, readModelSource } from "./source.js";
import { findSupportedTasks } from "./task.js";
import { findVersionLink } from "./version-links.js";
import { type FetchContext, fetchWeights } from "./weights.js";

/** Marks an item that is only a link to an ONNX file with its checksum, and leaves the rest to the file's metadata. */
export const METADATA_ONLY_FIELD = "mlm-infer:metadata_only";

export interface LoadContext extends FetchContext {
  /** What a parsed item's links resolve against. A folder ends in a slash. */
  base: string;
  /** Those that would have been found without a path. */
  listNames?(): string[];
}

/** As much as could be understood of a model. */
interface ModelInspection {
  /** What the item's links resolve against. It may hold secrets. */
  href?: string;
  description?: ItemDescription;
  hints?: MetadataHints;
  /** From the item alone, if the graph could not be read. */
  candidates?: Candidates;
  model?: Model;
}

/** Reads an item or a bare ONNX file as far as it can. With `failFast`, a faulty item's model is not fetched. */
export async function inspectModel(
  given: ItemSource,
  options: LoadOptions,
  context: LoadContext,
  report: ProblemReport,
  failFast: boolean,
): Promise<ModelInspection> {
  const label = typeof given === "string" ? baseName(given) : "the item";
  const warn = (message: string) => report.warn(label, message);
  const source = await readModelSource(given, { ...context, warn }).catch((error) => report.caught(label, error));
  if (!source) return {};

  const { href } = source;
  const linked = listBareAssets(source.item, report);
  const item = linked ? undefined : source.item;
  const description = item ? describeItem(item, label, options, report) : describeBare(href, linked);
  if (!description || (failFast && report.errors > 0)) return { href, description };

  const location = { ...description, base: href, override: options.model ?? (source.item ? undefined : href) };
  // A file given by hand has no first run that could be told from its others.
  if (options.model !== undefined) warnOfTerms(description, context);
  const store = options.model === undefined ? announceDownloads(description, context) : context.store;
  const fetched = await fetchWeights(location, options, { ...context, store }, report);
  if (!fetched) return { href, description, candidates: item && inspectWithoutGraph(description, report) };

  // With an item, invalid metadata is ignored and is no error.
  const hintReport = item ? new ProblemReport() : report;
  const read = readHints(fetched.graph, hintReport);
  const hints = item && hintReport.errors > 0 ? undefined : read;
  if (!item && !hints) {
    const message = `${label} has no Ultralytics, Deepness or GeoDeep metadata, so its task and scaling are unknown.`;
    report.error(label, message, `Describe it in an item: mlm-infer init ${label} -o item.json`);
    return { href, description };
  }
  const sources = { ...description, ...fetched, hints, bare: !item };
  const { candidates, model } = assembleModel(sources, options.result, report);
  if (model && description.decoderAsset) {
    const { readPromptDecoder } = await import("./prompt-decoder.js");
    const decoder = { ...description, base: href, asset: description.decoderAsset };
    const stored = await fetchWeights(decoder, options, { ...context, store }, report);
    model.promptDecoder = stored && readPromptDecoder(stored, decoder.asset.where, report);
  }
  if (model) {
    model.href = typeof given === "string" ? redact(href) : undefined;
    if (options.model === undefined || model.weights.verified) model.notice = readNotice(item);
    else if (description.settings.defaults.channel && findVersionLink(item, "predecessor-version"))
      model.channelInDoubt = true;
  }
  return { href, description, hints, candidates, model };
}

function listBareAssets(item: Model["item"] | undefined, report: ProblemReport): ItemAsset[] | undefined {
  if (asObject(item?.properties)[METADATA_ONLY_FIELD] !== true) return undefined;
  const root = new ItemField(item, "", report);
  const assets = listAssets(root, root).map(({ asset }) => asset);
  return assets.length > 0 ? assets : undefined;
}

/** A bare ONNX file is an item that says nothing. It is at `base`, or the first of the files that are `linked` there. */
function describeBare(base: string, linked: ItemAsset[] = []): ItemDescription {
  const href = linked.length > 0 ? resolveHref(linked[0].href, base) : base;
  const id = baseName(href).replace(/\.onnx$/i, "");
  const assets = { model: { href: redact(href), roles: ["mlm:model"], "mlm:artifact_type": "onnx" } };
  return {
    dialect: "ONNX metadata",
    licence: {},
    id,
    name: id,
    item: { type: "Feature", id, properties: { "mlm:name": id }, assets, links: [] },
    tasks: [],
    inputs: [],
    outputs: [],
    bandDefinitions: [],
    assets: linked,
    asset: linked[0],
    accelerator: { constrained: false },
    settings: { defaults: {} },
  };
}

/** Uses the item's own shapes in place of a graph that could not be read, so that its other problems still show. */
export function inspectWithoutGraph(description: ItemDescription, report: ProblemReport): Candidates | undefined {
  const { inputs, outputs, tasks, bandDefinitions } = description;
  findSupportedTasks([...tasks, ...outputs.flatMap((output) => output.tasks)], "properties.mlm:tasks", report);
  const toTensor = (name = "input", shape?: number[]) => ({ name, type: "float32" as const, shape });
  const tensors = inputs.map(({ name, tensor }) => toTensor(name, tensor.shape));
  const untyped = inputs.map((input) => ({ ...input, tensor: { ...input.tensor, type: undefined } }));
  const assumed = tensors.length > 0 ? tensors : [toTensor("input", [-1, 3, -1, -1])];
  const { images, described } = splitInputs(assumed, untyped, description.settings.defaults.inputs, report);
  const matched = matchInputs(images, described, report);
  return matched && { inputs: matched.map((input) => listCandidates(input, description, report)), bandDefinitions };
}
