// The item of an optimized model. `init` brings the original's up to date, and this swaps its weights.
import { createHash } from "node:crypto";
import { cpus } from "node:os";
import { basename } from "node:path";
import { counted } from "../base/format.js";
import type { Provider } from "../engine/providers.js";
import { redact } from "../io/href.js";
import { findOnnxAssets, isModelAsset, listAssets } from "../model/assets.js";
import { ItemField } from "../model/field.js";
import { OPTIMIZATION_FIELD } from "../model/optimized.js";
import { ProblemReport } from "../model/report.js";
import { locateItem } from "../node/output/links.js";
import { VERSION } from "../node/package.js";
import { OPTION_LIST, type OptionName, type Options } from "../options.js";
import { makeItem } from "../publish/init/make-item.js";
import { dropUndefined, type JsonObject } from "../publish/init/request.js";
import type { RunHooks, UserInput } from "../run/platform.js";
import type { Runner } from "../run/runner.js";
import type { ModelCandidate } from "./candidates.js";
import type { OptimizedPaths } from "./files.js";
import type { OptimizeReport } from "./report.js";
import type { Contender } from "./speed.js";

/** An item as `init` writes it. */
export interface WrittenItem extends JsonObject {
  id: string;
  properties: JsonObject;
  assets: Record<string, JsonObject>;
  links: JsonObject[];
}

/** The options that the new item records, as it was calibrated with them. Its runs need them no more. */
const RECORDED: OptionName[] = ["model", "asset", "result", "subtract", "divideBy", "mean", "std", "inputs"];
/** The original's place among its versions and in its catalog is not the new item's. */
const STALE_LINKS = /-version$|^(version-history|root|parent|collection|canonical|alternate|prev|next)$/;
/** What the original's asset says of the model, and not of its own file. */
const ASSET_FIELDS = /^(gsd|bands|(eo|raster):bands|fair:.+|mlm:(?!accelerator|memory_size|entrypoint).+)$/;
const ACCELERATOR_FIELDS = /^mlm:(accelerator|memory_size)/;
/** MLM has no name for the others. */
const ACCELERATORS: Partial<Record<Provider, string>> = {
  cpu: process.arch === "x64" ? "amd64" : undefined,
  cuda: "cuda",
  coreml: "macos-arm",
};

function filterKeys<Value>(object: Record<string, Value>, keeps: (key: string) => boolean): Record<string, Value> {
  return Object.fromEntries(Object.entries(object).filter(([key]) => keeps(key)));
}

/** The options that a run of the new item still has to be given. */
export const dropRecorded = (options: Options): Options =>
  filterKeys(options, (name) => !RECORDED.includes(name as OptionName));

/** The original as an MLM 1.6 item at the new place, with the options that it was loaded with and no test. */
async function rewriteItem({ runner, run }: Contender, source: UserInput, path: string, hooks: RunHooks) {
  const { subtract, divideBy, upsample = false } = run.options;
  const isScaled = subtract !== undefined || divideBy !== undefined;
  const passed = OPTION_LIST.filter(([name, { stage }]) => RECORDED.includes(name) || /^(network|limit)$/.test(stage));
  const options: Options = {
    ...filterKeys(runner.options, (key) => passed.some(([name]) => name === key)),
    // `init` would fold these into value_scaling, and to give the flags again would then apply them twice.
    ...(isScaled && { subtract: 0, divideBy: 1 }),
    // For a bare ONNX file, `init` would turn it on.
    ...(!runner.options.upsample && !upsample && { upsample }),
  };
  const request = { options, ignoreConfig: true, ignoreTest: true };
  const made = await makeItem(runner.platform, source, locateItem(path), request, hooks);
  const item: WrittenItem = JSON.parse(made.text);
  const settings = dropUndefined({
    ...Object(item.properties["mlm:hyperparameters"]),
    ...(isScaled && { "inference.subtract": subtract, "inference.divide_by": divideBy }),
    ...(!upsample && { "inference.upsample": undefined }),
  });
  item.properties["mlm:hyperparameters"] = Object.keys(settings).length > 0 ? settings : undefined;
  return { item, files: made.files };
}

const describeHardware = ({ provider, options, platform }: Runner) => {
  const cpu = `${cpus()[0]?.model.trim() || process.arch}, ${counted(options.threads ?? platform.hardware.cores, "core")}`;
  return provider === "cpu" ? cpu : `${provider}, with ${cpu}`;
};

/**
 * Gives a function that describes a candidate, and the files that the original's item points to.
 * `origin` is where the original can be found, unless it was given in memory.
 */
export async function prepareItem(original: Contender, source: UserInput, paths: OptimizedPaths, hooks: RunHooks) {
  const { runner } = original;
  const { model, provider } = runner;
  const { item, files } = await rewriteItem(original, source, paths.item, hooks);
  const root = new ItemField(item, "", new ProblemReport());
  const assets = listAssets(root, root.get("properties")).map(({ asset }) => asset);
  const [own] = assets;
  const isWeights = (asset: typeof own) =>
    isModelAsset(asset) ||
    asset.roles.some((role) => /^mlm:(weights|checkpoint)$/.test(role)) ||
    findOnnxAssets([asset]).length > 0;
  const others = filterKeys(item.assets, (key) => assets.some((asset) => asset.key === key && !isWeights(asset)));
  const origin = typeof source === "string" && model.href && locateItem(paths.item).linkTo(redact(model.href));
  const links = [
    ...item.links.filter(({ rel }) => !STALE_LINKS.test(String(rel))),
    ...(origin ? [{ rel: "derived_from", href: origin, title: `${model.name}, the original` }] : []),
  ];

  function describe({ name, bytes, halveJpeg }: ModelCandidate, measured?: OptimizeReport): WrittenItem {
    const [suffix] = name.split(/\W/);
    const { agreement, speedup, metric, tiles } = measured ?? {};
    const hardware = describeHardware(runner);
    const derivation = { format: 1, method: name, original_checksum: `1220${model.weights.sha256}`, version: VERSION };
    const { type, "mlm:artifact_type": artifactType } = item.assets[own.key];
    return {
      ...item,
      id: `${item.id}-${suffix}`,
      collection: undefined,
      properties: {
        ...filterKeys(item.properties, (key) => !ACCELERATOR_FIELDS.test(key)),
        "mlm:name": `${item.properties["mlm:name"]}-${suffix}`,
        // A notice is about the item's own weights, and not those of --model.
        "mlm-infer:notice": model.notice,
        ...(halveJpeg && {
          "mlm:hyperparameters": { ...Object(item.properties["mlm:hyperparameters"]), "inference.halve_jpeg": true },
        }),
        "mlm:memory_size": bytes.length,
        "mlm:accelerator": ACCELERATORS[provider] ?? null,
        "mlm:accelerator_constrained": false,
        "mlm:accelerator_summary": `Optimized on ${hardware}`,
        [OPTIMIZATION_FIELD]: { ...derivation, agreement, metric, speedup, tiles, provider, hardware },
      },
      assets: {
        [own.key]: {
          href: basename(paths.model),
          type,
          roles: ["mlm:model"],
          ...filterKeys(item.assets[own.key], (key) => ASSET_FIELDS.test(key)),
          "mlm:artifact_type": artifactType,
          "mlm:compile_method": "aot",
          "file:checksum": `1220${createHash("sha256").update(bytes).digest("hex")}`,
          "file:size": bytes.length,
        },
        ...others,
      },
      links,
    };
  }
  return { describe, files };
}
