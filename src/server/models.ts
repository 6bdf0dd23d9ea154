// The served models: loaded once, from items and catalogs.

import { isRecord } from "../base/json.js";
import { InferError } from "../errors.js";
import { baseName, isRemote, maskTokens, redact } from "../io/href.js";
import { nameImageInputs } from "../model/candidates.js";
import { listModels } from "../model/catalog.js";
import { getProperties } from "../model/describe.js";
import { ItemField } from "../model/field.js";
import { readLicence } from "../model/licence.js";
import type { Model } from "../model/model.js";
import { ProblemReport } from "../model/report.js";
import { readModelSource } from "../model/source.js";
import { countModelBytes } from "../model/weights.js";
import { nodePlatform } from "../node/platform.js";
import { maySet, OPTION_LIST, type Options, toKey } from "../options.js";
import { readModel } from "../plan/load.js";
import { resolveModel } from "../plan/resolve.js";
import type { RunHooks } from "../run/platform.js";
import { type Runner, startRunner, toModelRequest } from "../run/runner.js";

export interface ServedModel extends Runner {
  /** As a queue's workers would name it to load it. */
  source: string;
}

/** By id, in the order given. */
export type ServedModels = Map<string, ServedModel>;

const isCatalog = ({ type, collections }: Record<string, unknown>) =>
  ["Catalog", "Collection", "FeatureCollection"].includes(String(type)) || Array.isArray(collections);

/** A named model that cannot run stops the service from starting. One in a catalog is left out, with a warning. */
export async function loadModels(names: string[], options: Options, hooks: RunHooks): Promise<ServedModels> {
  const models: ServedModels = new Map();

  async function add(model: Model, source: string): Promise<void> {
    if (models.has(model.id)) {
      throw new InferError("item", `Two models have the id ${model.id}.`, { hint: "Give each item an id of its own." });
    }
    models.set(model.id, { ...(await startRunner(nodePlatform, model, options, hooks)), source });
  }

  for (const name of names) {
    const [source, located, context] = toModelRequest(nodePlatform, name, options, hooks);
    const { item, href } = await readModelSource(source, context);
    const catalog = item !== undefined && isCatalog(item);
    if (options.model !== undefined && (catalog || names.length > 1)) {
      throw new InferError("option", "--model replaces the file of one item, and several may be served here.", {
        hint: "Name a single item.",
      });
    }
    if (!catalog) {
      await add(await readModel(source, located, context), name);
      continue;
    }
    const before = models.size;
    for await (const found of listModels(href, context.io, context.warn)) {
      const warn = (message: string) => context.warn(`${found.item.id}: ${message}`);
      try {
        const model = await readModel(found.item, located, { ...context, base: found.href, warn });
        await add(model, `${href}#${isRemote(href) ? encodeURIComponent(model.id) : model.id}`);
      } catch (error) {
        if (!(error instanceof InferError) || error.code === "aborted") throw error;
        warn(`It is not served. ${error.message}`);
      }
    }
    if (models.size === before) {
      throw new InferError("item", `${redact(href)} has no model that can run.`, {
        hint: "See what each one lacks with mlm-infer check.",
      });
    }
  }
  return models;
}

/** Those that shape results. The others may hold secrets or paths, or belong to this machine. */
export function publicOptions(options: Options): Record<string, unknown> {
  const shown = OPTION_LIST.filter(([name]) => name === "result" || maySet("anyone", name));
  return Object.fromEntries(shown.map(([name]) => [toKey(name), options[name]]));
}

export function summarizeModel(runner: Runner, downloadable: boolean) {
  const { id, name, description, task, classes, preprocessing, dates, weights } = resolveModel(runner).model;
  const licence = readLicence(getProperties(new ItemField(runner.model.item, "", new ProblemReport())));
  return {
    id,
    name,
    description,
    task,
    bands: preprocessing.bands.map((band) => band.name ?? band.commonName ?? null),
    dates,
    inputs: nameImageInputs(runner.model.candidates),
    classes: classes.map(({ value, name }) => ({ value, name })),
    provider: runner.provider,
    verified: weights.verified,
    size: countModelBytes(runner.model),
    license: licence.name,
    terms: licence.terms,
    options: publicOptions(runner.options),
    downloadable,
  };
}

/** A link without its secrets or the server's folders. */
function publicLink(href: string): string {
  return /^(file:|[\\/]|[a-z]:[\\/])/i.test(href) ? baseName(href) : maskTokens(href);
}

export function publicItem(item: Model["item"]): string {
  return maskTokens(
    JSON.stringify(item, (key, value) => (key === "href" && typeof value === "string" ? publicLink(value) : value)),
  );
}

/** The links by which a client may know a model's ONNX file: as the item writes it, as it is shown, and resolved. */
export function listModelLinks({ model: { item, weights }, options }: Runner): string[] {
  const assets = Object.values(isRecord(item.assets) ? item.assets : {}).filter(isRecord);
  const written = assets.flatMap(({ href }) => (typeof href === "string" ? href : []));
  const isServed = (href: string) =>
    options.model === undefined ? baseName(href) === baseName(weights.href) : /\.onnx$/i.test(baseName(href));
  const named = written.filter(isServed);
  // Assets in different folders may share a name.
  const exact = named.filter((href) => weights.href.endsWith(href.replace(/^(\.\.?\/)+/, "")));
  const links = [...(exact.length > 0 ? exact : named), ...(isRemote(weights.href) ? [weights.href] : [])];
  return [weights.href, ...links, ...links.map(publicLink)];
}
