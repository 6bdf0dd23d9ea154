// The options of a library call, checked.
import { asObject, isRecord } from "../base/json.js";
import { InferError } from "../errors.js";
import { FEATURE_OPTIONS, findOption, OPTION_LIST, OPTIONS, type Options } from "../options.js";
import { holdBlobs } from "../vector/read/source.js";
import { describeValue } from "./describe-value.js";
import { toLiteral } from "./library-wording.js";
import type { InferOptions } from "./types.js";

type CallHooks = Omit<InferOptions, keyof Options | "tags">;

export interface CallOptions extends CallHooks {
  options: Options;
  /** As the command has them. */
  tags?: string;
}

const FIXED_AT_LOAD = OPTION_LIST.flatMap(([name, { stage }]) => (stage === "load" || stage === "session" ? name : []));

function refuse(name: string, found: unknown, expected: string): never {
  throw new InferError("option", `${name} is of type ${found === null ? "null" : typeof found}; expected ${expected}.`);
}

export function parseCallOptions(given: InferOptions = {}): CallOptions {
  if (typeof given !== "object" || given === null) refuse("options", given, "an object");
  const { signal, fetch, onProgress, onWarning, tags, ...rest } = given;
  if (signal && typeof signal.addEventListener !== "function") refuse("signal", signal, "an AbortSignal");
  for (const [name, hook] of Object.entries({ fetch, onProgress, onWarning })) {
    if (hook && typeof hook !== "function") refuse(name, hook, "a function");
  }
  // A URL would not survive being sent.
  const unwrap = (value: unknown) => (value instanceof URL ? value.href : value);
  const options: Options = {};
  for (const [key, value] of Object.entries(rest))
    if (value != null)
      Object.assign(options, parseOption(key, Array.isArray(value) ? value.map(unwrap) : unwrap(value)));
  return { options, tags: tags == null ? undefined : formatTags(tags), signal, fetch, onProgress, onWarning };
}

/** As `parseOptions`, but its errors show values as a program writes them. */
function parseOption(key: string, given: unknown): Options {
  const name = findOption(key);
  if (!name) {
    const hint = "The manual's library.md says which options each call takes, and options.md lists those of a run.";
    throw new InferError("option", `There is no option ${key} for this call.`, { hint });
  }
  const { read, expected } = OPTIONS[name].kind;
  const value = read(given);
  if (value !== undefined) return { [name]: value };
  const shown = expected.replace(/(?<=such as )(?:"(.*)"|(\S+))$/, (all, quoted, word) =>
    toLiteral(read(quoted ?? word) ?? all),
  );
  // A header may hold a secret.
  throw new InferError(
    "option",
    `${key} is ${name === "header" ? "malformed" : describeValue(given)}; expected ${shown}.`,
  );
}

function formatTags(tags: unknown): string {
  if (typeof tags === "string") return tags;
  const pairs = Object.entries(asObject(tags));
  if (
    pairs.length === 0 ||
    pairs.some(([key, value]) => typeof value !== "string" || /=/.test(key) || /\\$/.test(value))
  )
    throw new InferError("option", 'tags is malformed; expected texts by key, such as { building: "yes" }.');
  return pairs.map((pair) => pair.join("=").replaceAll(",", "\\,")).join();
}

/** A call's own options, and the rest. What is no object is left for `parseCallOptions` to refuse. */
export function splitOptions<Given extends object, Name extends keyof Given>(
  given: Given | undefined,
  names: readonly Name[],
) {
  const entries = Object.entries(asObject(given));
  const isOwn = ([key]: [string, unknown]) => names.includes(key as Name);
  const own = Object.fromEntries(entries.filter((entry) => isOwn(entry) && entry[1] != null));
  const rest = isRecord(given) ? Object.fromEntries(entries.filter((entry) => !isOwn(entry))) : given;
  return [own as Partial<Pick<Given, Name>>, rest as InferOptions | undefined] as const;
}

/** A run's settings, with the callbacks that its model was loaded with. The backend knows the model's options. */
export function parseRunCallOptions(given: InferOptions | undefined, loading: CallOptions): CallOptions {
  const { options, tags, signal, fetch, onProgress, onWarning } = parseCallOptions(given);
  const late = FIXED_AT_LOAD.find((name) => name in options && options[name] !== loading.options[name]);
  if (late) {
    throw new InferError("option", `${late} is given to a run, but is fixed when the model is loaded.`, {
      hint: "Give it to loadModel.",
    });
  }
  return {
    options,
    tags: tags ?? loading.tags,
    signal,
    fetch: fetch ?? loading.fetch,
    onProgress: onProgress ?? loading.onProgress,
    onWarning: onWarning ?? loading.onWarning,
  };
}

/** With each vector file that is a Blob read, since Node's channel cannot carry one. */
export async function holdOptionBlobs(given: CallOptions): Promise<CallOptions> {
  const options = { ...given.options };
  for (const name of FEATURE_OPTIONS) if (options[name]) options[name] = await holdBlobs(options[name]);
  return { ...given, options };
}
