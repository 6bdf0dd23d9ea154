// The options of a library call, checked.
import { InferError } from "../errors.js";
import { FEATURE_OPTIONS, OPTION_LIST, type Options, parseOptions } from "../options.js";
import { holdBlobs } from "../vector/read/source.js";
import type { InferOptions } from "./types.js";

type CallHooks = Omit<InferOptions, keyof Options>;

export interface CallOptions extends CallHooks {
  options: Options;
}

const FIXED_AT_LOAD = OPTION_LIST.flatMap(([name, { stage }]) => (stage === "load" || stage === "session" ? name : []));

function refuse(name: string, found: unknown, expected: string): never {
  throw new InferError("option", `${name} is of type ${found === null ? "null" : typeof found}; expected ${expected}.`);
}

export function parseCallOptions(given: InferOptions = {}): CallOptions {
  if (typeof given !== "object" || given === null) refuse("options", given, "an object");
  const { signal, fetch, onProgress, onWarning, ...rest } = given;
  if (signal && typeof signal.addEventListener !== "function") refuse("signal", signal, "an AbortSignal");
  for (const [name, hook] of Object.entries({ fetch, onProgress, onWarning })) {
    if (hook && typeof hook !== "function") refuse(name, hook, "a function");
  }
  // A URL would not survive being sent.
  const unwrap = (value: unknown) => (value instanceof URL ? value.href : value);
  const plain = Object.entries(rest).map(([key, value]) => [
    key,
    Array.isArray(value) ? value.map(unwrap) : unwrap(value),
  ]);
  return { options: parseOptions(Object.fromEntries(plain), "owner"), signal, fetch, onProgress, onWarning };
}

/** A run's settings, with the callbacks that its model was loaded with. The backend knows the model's options. */
export function parseRunCallOptions(given: InferOptions | undefined, loading: CallOptions): CallOptions {
  const { options, signal, fetch, onProgress, onWarning } = parseCallOptions(given);
  const late = FIXED_AT_LOAD.find((name) => name in options && options[name] !== loading.options[name]);
  if (late) {
    throw new InferError("option", `${late} is given to a run, but is fixed when the model is loaded.`, {
      hint: "Give it to loadModel.",
    });
  }
  return {
    options,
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
