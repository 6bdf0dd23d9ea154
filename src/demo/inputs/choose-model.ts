// Which item and which ONNX file are run, of those that were given in any order.
import { firstFew } from "../../base/format.js";
import { InferError } from "../../errors.js";
import { baseName } from "../../io/href.js";
import { VIRTUAL_PREFIX } from "../../web/virtual-files.js";
import type { ListedModel } from "../models/catalog.js";
import { type FileOrUrl, type GivenEntry, getInputName, mentions } from "./entry.js";

export interface PageModel {
  name: string;
  /** The item, or a bare ONNX file, and then the files that it may link to. */
  sources: FileOrUrl[];
  /** An ONNX file to run instead of the item's own. */
  replacement?: string;
  listed?: ListedModel;
}

export interface ModelChoice {
  /** Undefined when none was given, and when there is a `fault`. */
  model?: PageModel;
  /** The entries that make it up. */
  used: GivenEntry[];
  fault?: InferError;
}

const listLatest = (entries: GivenEntry[]) => entries.filter(({ turn }) => turn === entries.at(-1)?.turn);

/** A link finds a file by its name, so one that came in a folder would hide a later one of that name. */
const isSuperseded = (source: FileOrUrl, { turn }: GivenEntry, parts: GivenEntry[]): boolean =>
  parts.some(
    (part) =>
      part.turn > turn && part.sources.some((each) => baseName(getInputName(each)) === baseName(getInputName(source))),
  );

function refuseSeveral(used: GivenEntry[], what: string): ModelChoice {
  const names = firstFew(
    used.map(({ name }) => name),
    4,
  );
  const hint = "Remove all but one from the list.";
  return { used, fault: new InferError("item", `${used.length} ${what} were given together: ${names}.`, { hint }) };
}

/** The ONNX files that may belong to the item in use. One that came before it may have been meant for another. */
function listCandidates(item: GivenEntry, items: GivenEntry[], graphs: GivenEntry[]): GivenEntry[] {
  const previous = items.at(-2);
  return graphs.filter(({ turn, name }) => {
    if (turn >= item.turn) return true;
    return !item.listed && (!previous || (turn > previous.turn && mentions(item.text, name)));
  });
}

/** The latest item is used, with the ONNX files that it names, or else with the latest under any name. */
export function chooseModel(entries: GivenEntry[]): ModelChoice {
  const graphs = entries.filter(({ kind }) => kind === "onnx");
  // A model whose weights are at hand gives way to an ONNX file. One that has to be downloaded takes it as its own.
  const isReplaced = ({ listed, turn }: GivenEntry) => listed && !listed.host && graphs.some((g) => g.turn > turn);
  const items = entries.filter((entry) => entry.kind === "item" && !isReplaced(entry));
  if (listLatest(items).length > 1) return refuseSeveral(listLatest(items), "items");

  const item = items.at(-1);
  const candidates = item ? listCandidates(item, items, graphs) : graphs;
  const isNamed = ({ name }: GivenEntry) => mentions(item?.text, name);
  const latest = listLatest(candidates);
  const isOwn = latest.some(isNamed);
  const chosen = isOwn ? candidates.filter(isNamed) : latest;
  if (!isOwn && chosen.length > 1) return refuseSeveral(chosen, "ONNX files");

  const [first] = item ? [item] : chosen;
  if (!first) return { used: [] };
  // External data may have any name.
  const isWeights = ({ kind, name }: GivenEntry) =>
    kind === "weights" || (kind === "other" && chosen.some(({ text }) => text?.includes(baseName(name))));
  const weights = chosen.length > 0 ? entries.filter(isWeights) : [];
  const parts = [...chosen, ...weights];
  const current = parts.filter((part) => !isSuperseded(part.sources[0], part, parts));
  const used = [...(item ? [item] : []), ...current];
  const graph = current.find(({ kind }) => kind === "onnx")?.sources[0];
  const isReplacement = item && graph && (!isOwn || typeof graph === "string");
  const replacement = isReplacement ? (typeof graph === "string" ? graph : VIRTUAL_PREFIX + graph.name) : undefined;
  const [source] = first.sources;
  const files = used
    .flatMap((entry) => entry.sources.filter((each) => !isSuperseded(each, entry, parts)))
    .filter((each) => each instanceof File);
  return {
    used,
    model: { name: first.name, sources: [...new Set([source, ...files])], replacement, listed: item?.listed },
  };
}
