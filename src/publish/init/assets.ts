/** Writes an item's assets and links. Files that can be read get their checksum and size. */
import { counted } from "../../base/format.js";
import { isRecord } from "../../base/json.js";
import { InferError } from "../../errors.js";
import { baseName, isUrl, resolveHref } from "../../io/href.js";
import type { StoredFile } from "../../io/store.js";
import { type AssetEntry, findOnnxAssets, isModelAsset, listAssets } from "../../model/assets.js";
import type { ItemField } from "../../model/field.js";
import type { FetchContext } from "../../model/weights.js";
import { rethrowAsTestFile, TEST_FIELDS, TEST_ROLES } from "../test-assets.js";
import type { InitContext } from "./facts.js";
import type { WrittenTensor } from "./outputs.js";
import { isModelField, optionalFields } from "./properties.js";
import { dropUndefined, type JsonObject } from "./request.js";

/** Gives the link that leads from the new item to a file. */
export type LinkTo = (href: string) => string;

const ONNX_TYPE = "application/octet-stream; framework=onnx";
const MEDIA_TYPES: [RegExp, string][] = [
  [/\.tiff?$/i, "image/tiff"],
  [/\.png$/i, "image/png"],
  [/\.jpe?g$/i, "image/jpeg"],
  [/\.webp$/i, "image/webp"],
  [/\.npy$/i, "application/x-npy"],
];
/** Real items also have container images and Python symbols for hrefs, and those must stay as they are. */
const RELATIVE_FILE = /^\.\.?[\\/]|^\/|^[^:]+\.\w{1,12}$/;

const toFileFields = ({ sha256, size }: StoredFile) => ({ "file:checksum": `1220${sha256}`, "file:size": size });

function relink(href: string, base: string, linkTo: LinkTo): string {
  return !isUrl(href) && RELATIVE_FILE.test(href) ? linkTo(resolveHref(href, base)) : href;
}

export function writeLinks({ root, base }: InitContext, linkTo: LinkTo): JsonObject[] {
  const links = root.get("links").list();
  return links.flatMap((link) => {
    const [rel, href] = [link.get("rel").text(), link.get("href").text()];
    // The new item lies elsewhere.
    if (!isRecord(link.value) || !rel || !href || rel === "self") return [];
    return { ...link.value, href: relink(href, base, linkTo) };
  });
}

/** `tensors` are the graph's outputs, in the order that test outputs are given. */
export async function writeAssets(init: InitContext, tensors: WrittenTensor[], linkTo: LinkTo, context: FetchContext) {
  const { root, properties, description, weights, base, options } = init;
  const assets = new Map<string, JsonObject>();
  const countUp = (key: string) => key.replace(/(?:-(\d+))?$/, (_, n = 1) => `-${Number(n) + 1}`);
  const add = (key: string, asset: JsonObject): unknown =>
    assets.has(key) ? add(countUp(key), asset) : assets.set(key, asset);
  const entries = listAssets(root, properties);
  const own = entries.find(({ asset }) => asset.where === description.asset?.where);
  const externalData = Object.entries(weights?.externalData ?? {});

  if (weights) {
    const href = linkTo(weights.href);
    const { gsd, ...kept } = own ? upgradeAsset(own, true) : ({} as JsonObject);
    const roles = [...new Set(["mlm:model", ...(own?.asset.roles.filter((role) => role.startsWith("mlm:")) ?? [])])];
    const model = { href, type: ONNX_TYPE, roles, "mlm:artifact_type": "onnx", ...toFileFields(weights) };
    const key = own?.asset.key ?? (entries.some(({ asset }) => asset.key === "model") ? "onnx" : "model");
    add(key, { ...model, ...kept, gsd: options.resolution ? undefined : gsd, ...model });
  }
  for (const [location, stored] of externalData) {
    const old = entries.find(({ asset }) => baseName(asset.href) === baseName(location))?.asset;
    const href = old && !options.model ? resolveHref(old.href, base) : resolveHref(location, weights?.href ?? base);
    const asset = { href: linkTo(href), type: "application/octet-stream", roles: ["mlm:weights"] };
    add(old?.key ?? "weights", { ...asset, ...toFileFields(stored) });
  }

  const isTest = ({ asset }: AssetEntry) => Object.values(TEST_ROLES).some((role) => asset.roles.includes(role));
  const isExternalData = ({ asset }: AssetEntry) =>
    externalData.some(([location]) => baseName(location) === baseName(asset.href));
  for (const entry of entries) {
    if ((entry === own && weights) || isExternalData(entry) || isTest(entry)) continue;
    const { key, href } = entry.asset;
    add(key, { ...upgradeAsset(entry, entry === own), href: relink(href, base, linkTo) });
  }
  if (![...assets.values()].some((asset) => asset["mlm:artifact_type"])) {
    throw new InferError("item", `${baseName(base)} has no asset for its model, which an MLM item must have.`, {
      hint: "Export the model to ONNX, and give that file with --model.",
    });
  }

  for (const { key, href, expected, fields } of listTestFiles(
    init.overrides.ignoreTest ? [] : entries,
    tensors,
    init,
  )) {
    const stored = await context.store({ href, ...expected }, context.io, context.onDownload).catch(rethrowAsTestFile);
    const type = MEDIA_TYPES.find(([ending]) => ending.test(baseName(href)))?.[1];
    add(key, { href: linkTo(href), type, ...fields, ...toFileFields(stored) });
  }
  return Object.fromEntries(assets);
}

/** An old asset, with what the schema forbids taken out and what it requires put in. */
function upgradeAsset({ asset, field }: AssetEntry, chosen: boolean): JsonObject {
  // In draft dialects `field` is the runtime object around the asset, whose keys do not belong here.
  const inline = field.where === asset.where;
  const others = (inline ? field.entries() : []).filter(
    ([key]) => !isModelField(key) && !/^(role|checksum:multihash)$/.test(key),
  );
  const isCode = asset.roles.some((role) => /^(code|mlm:source_code)$/.test(role));
  const isModel = chosen || (isModelAsset(asset) && !isCode);
  const entrypoint = field.get("mlm:entrypoint").text();
  const roles = asset.roles.filter((role) => role !== "mlm:model");
  const onnx = findOnnxAssets([asset]).length > 0;
  return dropUndefined({
    ...Object.fromEntries(others.map(([key, { value }]) => [key, value])),
    type: asset.mediaType,
    roles: [...new Set([...(isModel ? ["mlm:model"] : []), ...roles, ...(entrypoint ? ["code"] : [])])],
    ...(inline && optionalFields([field])),
    "mlm:artifact_type": isModel ? (asset.artifactType ?? (onnx ? "onnx" : "unknown")) : undefined,
    "mlm:compile_method": field.get("mlm:compile_method").text(),
    "mlm:entrypoint": entrypoint,
    "file:checksum": asset.checksum,
  });
}

/** The files that the author names, or else those that the source has, whose checksums are verified. */
function listTestFiles(entries: AssetEntry[], tensors: WrittenTensor[], { base, overrides }: InitContext) {
  const { testImages, testOutputs, testStage, tolerance } = overrides;
  const settings = dropUndefined({ [TEST_FIELDS.stage]: testStage, [TEST_FIELDS.tolerance]: tolerance });
  const readFields = (asset: ItemField) => {
    // A source's name for an output need not be the graph's.
    const label = asset.get(TEST_FIELDS.tensor).text();
    const tensor = label && (tensors.find((each) => each.label === label)?.name ?? label);
    return dropUndefined({ ...(isRecord(asset.value) && asset.value), href: undefined, [TEST_FIELDS.tensor]: tensor });
  };
  const [inputs, outputs] = (["input", "output"] as const).map((side) => {
    const role = TEST_ROLES[side];
    const kept = entries
      .filter(({ asset }) => asset.roles.includes(role))
      .map(({ asset: { key, href, checksum, size }, field }) => ({
        key,
        href: resolveHref(href, base),
        expected: { checksum, size },
        fields: readFields(field),
      }));
    const named = (side === "input" ? testImages : testOutputs)?.map((href, index) => {
      const tensor = side === "output" ? tensors[index]?.name : undefined;
      // A file that replaces an old one inherits its stage.
      const stage = dropUndefined({ [TEST_FIELDS.stage]: kept[index]?.fields[TEST_FIELDS.stage] });
      const fields = { roles: [role], [TEST_FIELDS.tensor]: tensor, ...stage };
      return { key: `test-${side}`, href, expected: {}, fields };
    });
    return named ?? kept;
  });
  if ((testImages || testOutputs) && (inputs.length === 0 || outputs.length === 0))
    throw new InferError("option", "--test-image and --test-output go together, and only one was given.", {
      hint: "Give both.",
    });
  if (tensors.length > 0 && outputs.length > tensors.length)
    throw new InferError(
      "option",
      `There are ${outputs.length} test outputs, and the graph gives ${counted(tensors.length, "tensor")}.`,
    );
  return [...inputs, ...outputs.map((file) => ({ ...file, fields: { ...file.fields, ...settings } }))];
}
