// Keeps the chosen model open, and an earlier one for as long as the map or a result still draws from it.

import type { InferOptions } from "../../api/types.js";
import { ignore } from "../../base/ignore.js";
import { aborted, throwIfAborted } from "../../errors.js";
import { unlessAborted } from "../../io/waiting.js";
import { OPTIONS, type OptionName, type Options } from "../../options.js";
import type { ModelCard } from "../../web/backend.js";
import type { PageCall } from "../../web/page-calls.js";
import { showDownload, showStarting } from "../activity.js";
import type { PageModel } from "../inputs/choose-model.js";
import type { FileOrUrl } from "../inputs/entry.js";
import { toStateKey } from "../keys.js";
import { clearWarnings, showWarning } from "../notices.js";
import { pickOptions } from "../options/pick.js";
import { client, describeProvider } from "../runtime.js";
import { showFailedModel, showModel, showUnopenedModel } from "./card.js";

export interface OpenModel {
  key: string;
  name: string;
  card: ModelCard;
  /** The model stays open until the call's signal is aborted. */
  beginRun(imagery: FileOrUrl[], options: InferOptions & { signal: AbortSignal }): Promise<PageCall>;
}

let current: (OpenModel & { release(): void }) | undefined;
let loading: { key: string; controller: AbortController; opened: Promise<OpenModel> } | undefined;

/** Loading checks these against the model. The rest are left to each run, so that changing one loads nothing. */
function pickLoadOptions(options: Options): Options {
  const isNeeded = (name: OptionName) =>
    !["read", "postprocess"].includes(OPTIONS[name].stage) && name !== "threshold" && name !== "resolution";
  return pickOptions(options, isNeeded);
}

export function toLoadOptions({ listed, replacement }: PageModel, options: Options): Options {
  const header = { ...listed?.options?.header, ...options.header };
  return { ...listed?.options, model: replacement, ...pickLoadOptions(options), header };
}

const getKey = (model: PageModel, options: Options) => toStateKey(model.sources, toLoadOptions(model, options));

export const isOpen = (model: PageModel, options: Options): boolean => current?.key === getKey(model, options);

export function cancelModelLoad(): void {
  if (loading) showFailedModel(aborted());
  loading?.controller.abort();
  loading = undefined;
}

export function closeModel(): void {
  cancelModelLoad();
  current?.release();
  current = undefined;
  clearWarnings("model");
}

async function load(model: PageModel, options: Options, signal: AbortSignal) {
  const onWarning = (message: string) => showWarning("model", message);
  const settings = { ...toLoadOptions(model, options), signal, onProgress: showDownload, onWarning };
  const opened = await client.open(model.sources, settings);
  let users = 1;
  const release = () => void (--users === 0 && opened.model.close());
  try {
    const provider = await describeProvider(opened.model.provider);
    const card = await opened.loadCall.steps.describeModel();
    throwIfAborted(signal);
    showModel(opened.model, card, provider);
    const beginRun: OpenModel["beginRun"] = (imagery, given) => {
      throwIfAborted(given.signal);
      users++;
      given.signal.addEventListener("abort", release, { once: true });
      // The service's token is for its model alone, and must not go to the imagery's host.
      return opened.beginRun(imagery, { header: {}, ...given });
    };
    return { key: getKey(model, options), name: opened.model.name, card, beginRun, release };
  } catch (error) {
    release();
    throw error;
  }
}

async function replace(model: PageModel, options: Options, signal: AbortSignal): Promise<OpenModel> {
  const before = current;
  current = undefined;
  clearWarnings("model");
  showUnopenedModel(model, "Loading");
  try {
    current = await load(model, options, signal);
    return current;
  } catch (error) {
    if (!signal.aborted) showFailedModel(error);
    throw error;
  } finally {
    if (!signal.aborted) loading = undefined;
    // Only now, so that a session that both can use is not started again.
    before?.release();
  }
}

/** `signal` ends only the wait, so that to change a setting or press Run does not begin a download again. */
export async function openModel(model: PageModel, options: Options, signal: AbortSignal): Promise<OpenModel> {
  if (current && isOpen(model, options)) return current;
  const key = getKey(model, options);
  if (loading?.key !== key) {
    cancelModelLoad();
    const controller = new AbortController();
    loading = { key, controller, opened: replace(model, options, controller.signal) };
    loading.opened.catch(ignore);
  }
  showStarting();
  return unlessAborted(loading.opened, signal);
}
