// The models that the picker offers: those of the service that sent this page, and the named ones.
import { sumAll } from "../../base/numbers.js";
import { type Options, parseOptions } from "../../options.js";
import type { NamedModelEntry } from "../../web/named-models.js";
import { fetchOwnFile } from "../own-files.js";

export interface ListedModel {
  name: string;
  description?: string;
  task: string;
  resolution?: string;
  /** In bytes. Some items do not say. */
  size?: number;
  license?: string;
  /** What the licence asks beyond credit, or that the model is only a demonstration. */
  notice?: string;
  /** Where its weights are fetched from. Undefined for the page's own origin. */
  host?: string;
  /** Their links, where there is no `size`. */
  weights?: string[];
  item: string;
  isServed?: boolean;
  /** Those that it is served with. */
  options?: Options;
}

export interface ServedList {
  models: ListedModel[];
  /** Why there are none. */
  refusal?: "token" | "withheld" | "failed";
}

interface ServedEntry extends Pick<ListedModel, "description" | "task" | "size" | "license"> {
  id: string;
  terms?: string;
  options: object;
  downloadable: boolean;
}

const ASK_MS = 15_000;

const toUrl = (path: string) => new URL(path, document.baseURI).href;

/** Only `serve` adds this, so a static host is never asked for routes that it lacks. */
const SERVICE = document.querySelector<HTMLMetaElement>('meta[name="mlm-infer-service"]')?.content;

export const BUNDLED: ListedModel = {
  name: "buildings",
  description: "A small demonstration model. Choose another, or drop an item or an ONNX file of your own.",
  task: "semantic-segmentation",
  item: toUrl("sample/item.json"),
};

export async function listNamedModels(): Promise<ListedModel[]> {
  const response = await fetchOwnFile("models/index.json", "the list of models");
  const entries: NamedModelEntry[] = await response.json();
  return entries.map((entry) => ({ ...entry, item: toUrl(entry.item) }));
}

/** Undefined if the host does not say. */
export async function askSize(weights: string[]): Promise<number | undefined> {
  const sizes = weights.map(async (href) => {
    const response = await fetch(href, { method: "HEAD", signal: AbortSignal.timeout(ASK_MS) }).catch(() => undefined);
    return Number(response?.ok && response.headers.get("content-length")) || Number.NaN;
  });
  return sumAll(await Promise.all(sizes)) || undefined;
}

export async function listServedModels(token?: string): Promise<ServedList> {
  if (!SERVICE) return { models: [] };
  const header = token ? { authorization: `Bearer ${token}` } : undefined;
  const response = await fetch(SERVICE, { headers: header }).catch(() => undefined);
  if (!response?.ok) return { models: [], refusal: response?.status === 401 ? "token" : "failed" };
  const entries: ServedEntry[] = (await response.json()).models;
  const models = entries
    .filter(({ downloadable }) => downloadable)
    .map(({ id, description, task, size, license, terms, options }) => ({
      name: id,
      description,
      task,
      size,
      license,
      notice: terms,
      item: toUrl(`${SERVICE}/${encodeURIComponent(id)}/item.json`),
      isServed: true,
      options: { ...parseOptions(options, "owner"), header },
    }));
  return { models, refusal: models.length < entries.length ? "withheld" : undefined };
}
