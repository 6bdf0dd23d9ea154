// All that a run's result depends on, in a form that can be stored, read, and compared to say what changed.

import { createHash } from "node:crypto";
import { relative, sep } from "node:path";
import { stringifyExactly } from "../base/big-integers.js";
import { isRecord } from "../base/json.js";
import { listSceneInputs } from "../imagery/layers.js";
import type { SourceInput } from "../imagery/scene.js";
import { isRemote, isUrl, isWebUrl } from "../io/href.js";
import type { Io } from "../io/io.js";
import {
  FEATURE_OPTIONS,
  listSources,
  maySet,
  OPTION_LIST,
  type OptionStage,
  type Options,
  toFlag,
} from "../options.js";
import type { Plan } from "../plan/plan.js";
import { inOrder } from "../run/in-order.js";
import type { Run } from "../run/run.js";
import { openSource } from "../vector/read/open-source.js";
import { listContents } from "../vector/read/sidecars.js";
import { type Facts, type Fingerprint, listHashedParts } from "./stored.js";

/** These say where and how fast a result is computed. An option of any other stage is recorded, and so is --result. */
const UNRECORDED: OptionStage[] = ["load", "network", "session", "output", "limit"];
/** The parameters by which S3, Google, Azure, CloudFront and tile servers sign a URL. */
const SIGNING =
  /^(x-amz-.*|x-goog-.*|s[eiprstv]|spr|sip|srt|sdd|sig|sk(oid|tid|[estv])|expires|policy|key-pair-id|googleaccessid|.*(token|signature|key|keyid|secret|auth|password))$/i;
const ONNX_FILE = "ONNX file";
const LOOK_UPS_AT_ONCE = 16;
const MAX_CHANGES_SHOWN = 5;

/** Sorts keys, and drops the last digits, in which one machine's trigonometry can differ from another's. */
function canonical(_key: string, value: unknown): unknown {
  if (typeof value === "number") return Number.isInteger(value) ? value : value.toPrecision(12);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

const hash = (content: string | Uint8Array) => createHash("sha256").update(content).digest("hex").slice(0, 32);

export const computeDigest = (value: unknown): string => hash(JSON.stringify(value, canonical));

/** With a Shapefile's sidecars, and the layer that is named. */
async function digestSources(sources: (string | object)[], flag: string, io: Io): Promise<string> {
  const digests = sources.map(async (source) => {
    const [file, ...others] = await openSource(source, flag, io);
    if (!file) return hash(stringifyExactly(source));
    const contents = await Promise.all([file, ...others].map(listContents));
    return contents.flat().map(hash).join("+") + (file.layer ? `#${file.layer}` : "");
  });
  return `content ${(await Promise.all(digests)).join(", ")}`;
}

function describeWeights({ weights, promptDecoder, outputs }: Run["model"]): Facts {
  const decoder = promptDecoder && { "prompt decoder": promptDecoder.weights, ...promptDecoder.weights.externalData };
  const files = Object.entries({ ...decoder, [ONNX_FILE]: weights, ...weights.externalData });
  const facts = Object.fromEntries(files.map(([name, { sha256 }]) => [name, `sha256 ${sha256}`]));
  // The session turns such labels into class values, and so the plan does not show how.
  const labelling = outputs[0].text?.values.map((pair) => pair.join("=")).join(", ");
  return labelling ? { ...facts, labelling } : facts;
}

export const getModelDigest = ({ model }: Fingerprint): string => model[ONNX_FILE].replace("sha256 ", "");

function describeValues(options: Options): Facts {
  const facts: Facts = {};
  for (const [name, { stage }] of OPTION_LIST) {
    const value = options[name];
    if (value === undefined || value === false || (UNRECORDED.includes(stage) && name !== "result")) continue;
    facts[toFlag(name)] = isRecord(value) ? JSON.stringify(value, canonical) : String(value);
  }
  return facts;
}

/** Files count by their content. */
async function describeOptions({ options, io }: Run): Promise<Facts> {
  // The files of --band are among the imagery's.
  const facts = describeValues(options);
  if (options.band) facts["--band"] = Object.keys(options.band).sort().join(", ");
  for (const name of FEATURE_OPTIONS) {
    const sources = listSources(options[name]);
    if (sources.length > 0) facts[toFlag(name)] = await digestSources(sources, toFlag(name), io);
  }
  return facts;
}

/**
 * A path is taken from `base`, so that a job can be mounted elsewhere. A URL loses its query; where no ETag or time
 * tells the content, a digest of the parameters that are no signature stands in.
 */
function toAddress(href: string, base: string, versioned: boolean): string {
  if (!isUrl(href)) return relative(base, href).replaceAll(sep, "/");
  if (isRemote(href) && !isWebUrl(href)) return href;
  const [address, query = ""] = href.replace(/\/\/[^/]*@/, "//").split(/[?#]/);
  const choices = [...new URLSearchParams(query)].filter(([name]) => !SIGNING.test(name));
  return versioned || choices.length === 0 ? address : `${address}?${computeDigest(choices).slice(0, 8)}`;
}

async function describeInputs(inputs: SourceInput[], io: Io, base: string): Promise<Facts> {
  const facts = new Map<string, string>();
  function note(href: string, version: string): void {
    const [, size, tag] = /(\d+)-(.*)$/.exec(version) ?? [];
    const kind = tag?.startsWith("sha256:") ? "content" : isUrl(href) ? "tag" : "time";
    const fact = size ? `${size} bytes${tag && `, ${kind} ${tag}`}` : "present";
    const address = toAddress(href, base, Boolean(tag));
    // Files that differ only in their query share an address.
    const earlier = facts.get(address);
    facts.set(address, earlier && earlier !== fact ? computeDigest([earlier, fact]) : fact);
  }

  const unversioned = new Set<string>();
  for (const { href, version } of inputs) {
    if (version === undefined) unversioned.add(href);
    else note(href, version);
  }
  const versions = inOrder(unversioned, LOOK_UPS_AT_ONCE, async (href) => {
    const file = await io.open(href);
    await file?.close();
    return [href, file?.version ?? ""];
  });
  for await (const [href, version] of versions) note(href, version);
  return Object.fromEntries(facts);
}

function describePlan(plan: Plan): Facts {
  const { requested, decoder } = plan.pipeline;
  const digests = Object.entries(listHashedParts(plan)).map(([part, value]) => [part, computeDigest(value)]);
  const kinds = [
    requested.shapes && "features",
    decoder.shapes?.columns.some(({ name }) => name === "keypoints") && "keypoints",
    requested.raster && "a raster",
    requested.probabilities && "probabilities",
  ];
  const outputs = kinds.filter(Boolean).join(" and ");
  return { outputs, ...Object.fromEntries(digests) };
}

/** `base` is the folder of the output. */
export async function computeFingerprint(run: Run, base: string): Promise<Fingerprint> {
  const inputs = run.plan.scenes.flatMap(({ scene }) => listSceneInputs(scene));
  const masks = inputs.filter(({ isFileMask }) => isFileMask);
  const others = inputs.filter(({ isFileMask }) => !isFileMask);
  const imagery = await describeInputs(others, run.io, base);
  return {
    model: describeWeights(run.model),
    options: await describeOptions(run),
    imagery,
    masks: await describeInputs(masks, run.io, base),
    // Which file wins where two overlap, and which date is which, follows from their order.
    plan: { ...describePlan(run.plan), order: computeDigest(Object.keys(imagery)) },
  };
}

function differences(before: Facts, now: Facts, absent: string, subject: (name: string) => string): string[] {
  const [earlier, later] = [new Map(Object.entries(before)), new Map(Object.entries(now))];
  return [...new Set([...earlier.keys(), ...later.keys()])]
    .filter((name) => earlier.get(name) !== later.get(name))
    .map((name) => `${subject(name)} was ${earlier.get(name) ?? absent}, and is now ${later.get(name) ?? absent}`);
}

/** How many of the facts that an item decides have changed: its files, and the options that it may set. */
export function countModelChanges(before: Fingerprint, { model, options }: Pick<Run, "model" | "options">): number {
  const settable = OPTION_LIST.flatMap(([name]) => (maySet("anyone", name) ? toFlag(name) : []));
  const values = describeValues(options);
  const files = differences(before.model, describeWeights(model), "", String);
  return files.length + settable.filter((flag) => before.options[flag] !== values[flag]).length;
}

/** One line for each of the first few changes. None when the runs give the same result. */
export function listChanges(before: Fingerprint, now: Fingerprint): string[] {
  const changes = [
    ...differences(before.model, now.model, "not used", (name) => `the model's ${name}`),
    ...differences(before.options, now.options, "not set", (name) => `the option ${name}`),
    ...differences(before.imagery, now.imagery, "not used", (name) => `the imagery ${name}`),
    ...(before.masks ? differences(before.masks, now.masks ?? {}, "not used", (name) => `the mask ${name}`) : []),
  ];
  if (before.plan.outputs !== now.plan.outputs)
    changes.push(`the outputs needed ${before.plan.outputs}, and now need ${now.plan.outputs}`);
  // The plan follows from all the rest, and is worth naming only when that is the same.
  const parts = Object.keys(now.plan).filter((part) => before.plan[part] !== now.plan[part]);
  if (changes.length === 0 && parts.length > 0)
    return [`the plan differs in its ${parts.join(", ")}: the item, the imagery's description or mlm-infer changed`];
  const more = changes.length - MAX_CHANGES_SHOWN;
  return more > 0 ? [...changes.slice(0, MAX_CHANGES_SHOWN), `and ${more} more`] : changes;
}
