import { redact } from "../io/href.js";
import type { LoadOptions } from "../options.js";
import { applyProfile, chooseProfile } from "./apply-profile.js";
import { chooseAsset, findDecoderAsset, isModelAsset, listAssets } from "./assets.js";
import { createBandFinder, readBandDefinitions } from "./bands.js";
import type { BandDefinition, InputDescription, ItemDescription } from "./description.js";
import type { Dialect } from "./dialects/dialect.js";
import { DIALECTS } from "./dialects/index.js";
import { ItemField } from "./field.js";
import { findDecoderKey, readItemSettings } from "./hyperparameters.js";
import { readLicence } from "./licence.js";
import type { ProblemReport } from "./report.js";
import { findVersionLink } from "./version-links.js";

/** The earliest drafts, and some hand-written items, have their fields at the top level. */
export function getProperties(root: ItemField): ItemField {
  return root.get("properties").or(root);
}

/** Undefined for a document that describes no model. */
export function findDialect(root: ItemField): Dialect | undefined {
  return DIALECTS.find((dialect) => dialect.recognises(getProperties(root)));
}

/** Reads an item of any dialect, and touches no file. `name` is the item's file, for messages. */
export function describeItem(
  item: Record<string, unknown>,
  name: string,
  options: LoadOptions,
  report: ProblemReport,
): ItemDescription | undefined {
  const root = new ItemField(item, "", report);
  const properties = getProperties(root);
  const dialect = findDialect(root);
  if (!dialect) return refuse(root, name);

  const { defaults, ...fields } = dialect.read(properties);
  const entries = listAssets(root, properties);
  const assets = entries.map(({ asset }) => asset);
  const decoderAsset = findDecoderAsset(assets, findDecoderKey(properties.get("mlm:hyperparameters")));
  const encoders = assets.filter((one) => one !== decoderAsset);
  const asset = chooseAsset(encoders, options, report);
  const own = entries.filter((entry) => entry.asset === asset).map(({ field }) => field);
  // The drafts' `mlm:runtime` applies even when --model replaces the file.
  const holders = [...own, properties, ...properties.get("mlm:runtime").list().slice(0, 1)];
  const setting = (key: string) => {
    const found = holders.flatMap((holder) => [holder.get(`mlm:${key}`), holder.get(key)]);
    // An asset's null overrides the item's value: it needs no accelerator.
    return found.find(({ value }) => value !== undefined) ?? found[0];
  };

  const siblings = entries.filter((entry) => isModelAsset(entry.asset)).map(({ field }) => field);
  const listed = fields.inputs[0]?.bands.map((band) => band.name) ?? [];
  const bandDefinitions = readBandDefinitions([...own, properties, ...siblings.slice(0, 16)], listed);
  const profile = chooseProfile(fields.inputs, report);
  const settings = readItemSettings(
    setting("hyperparameters"),
    properties.get("keywords"),
    Object.keys(profile?.keys ?? {}),
  );
  const accelerator = setting("accelerator").text()?.toLowerCase();
  const modelName = properties.get("mlm:name", "name", "title").text();
  const id = root.get("id").text() ?? modelName ?? name;
  warnIfDeprecated(root, properties);
  const description: ItemDescription = {
    ...fields,
    dialect: [dialect.name, dialect.name === "MLM" && readVersion(root)].filter(Boolean).join(" "),
    id,
    name: modelName ?? id,
    description: properties.get("description", "mlm:summary").text(),
    licence: readLicence(properties),
    architecture: properties.get("mlm:architecture", "ml-model:architecture").text(),
    platform: ["platform", "constellation", "instruments"].flatMap((key) => properties.get(key).texts()).join(" "),
    item,
    bandDefinitions,
    assets,
    asset,
    decoderAsset,
    resolution: readResolution(holders, fields.inputs, bandDefinitions),
    accelerator: { name: accelerator, constrained: !!accelerator && setting("accelerator_constrained").isTrue() },
    batchSize: Math.floor(setting("batch_size_suggestion").positive() ?? 0) || undefined,
    settings: { ...settings, defaults: { ...defaults, ...settings.defaults } },
  };
  return applyProfile(description, profile);
}

function refuse(root: ItemField, name: string): undefined {
  const { report } = root;
  const type = root.get("type").text() ?? "";
  if (/^(Collection|Catalog|FeatureCollection)$/.test(type) || root.get("collections", "extent").given) {
    const kind =
      type === "Collection" ? "a STAC Collection" : type === "Catalog" ? "a STAC catalog" : "a list of items";
    const hint = `List its models with "mlm-infer models ${name}", and name one as ${name}#<id>.`;
    return report.error(name, `${name} is ${kind}; expected the item of one model.`, hint);
  }
  if (root.get("format_version").given && root.get("weights").given) {
    return report.error(name, `${name} is a bioimage.io description.`, `Make an item of it: mlm-infer init ${name}`);
  }
  return report.error(
    "properties.mlm:input",
    `It is missing, so this ${type === "Feature" ? "STAC item" : "document"} describes no model.`,
    "The model comes first, and the imagery after it. For an ONNX file, mlm-infer init writes an item.",
  );
}

/** Since 1.6, a schema's address may name the latest of a series: v1.6, or just v1. */
function readVersion(root: ItemField): string | undefined {
  return /mlm(?:-extension)?\/v(\d+(?:\.\d+)?)/.exec(root.get("stac_extensions").texts().join(" "))?.[1];
}

function readResolution(holders: ItemField[], inputs: InputDescription[], definitions: BandDefinition[]) {
  const first = (read: (holder: ItemField) => ItemField) =>
    holders.map((holder) => read(holder).positive()).find(Boolean);
  const find = createBandFinder(definitions);
  const used = inputs.flatMap(({ bands }) => bands.flatMap(({ name }) => (name && find(name)) || []));
  const sizes = (used.length > 0 ? used : definitions).flatMap(({ resolution }) => resolution ?? []);
  const metres = first((holder) => holder.get("gsd")) ?? sizes.sort((a, b) => a - b)[0];
  if (metres) return { metres };
  const zoom =
    first((holder) => holder.get("fair:recommended_zoom")) ??
    first((holder) => holder.get("fair:preview").get("zoom").get("recommended"));
  return zoom && zoom <= 30 ? { zoom } : undefined;
}

function warnIfDeprecated(root: ItemField, properties: ItemField): void {
  const deprecated = properties.get("deprecated");
  if (!deprecated.isTrue()) return;
  const successor = findVersionLink(root.value, "successor-version") ?? findVersionLink(root.value, "latest-version");
  const hint = successor ? `Its successor is ${redact(successor)}` : "It names no successor.";
  root.report.warn(deprecated.where, "The item is deprecated.", hint);
}
