import { baseName, redact } from "../io/href.js";
import type { LoadOptions } from "../options.js";
import type { ItemAsset } from "./description.js";
import type { ItemField } from "./field.js";
import type { ProblemReport } from "./report.js";

/** An asset with its own fields, which override the item's. */
export interface AssetEntry {
  asset: ItemAsset;
  field: ItemField;
}

/** STAC's assets are an object, DLM's a list of such objects, and the drafts' lie in `mlm:runtime`. */
export function listAssets(root: ItemField, properties: ItemField): AssetEntry[] {
  const listed = root
    .get("assets")
    .list()
    .flatMap((group) => group.entries());
  const runtimes = properties.get("mlm:runtime").list();
  return [
    ...listed.flatMap(([key, field]) => readAsset(key, field, field)),
    ...runtimes.flatMap((runtime, index) =>
      readAsset(`runtime-${index}`, runtime.get("model_asset", "asset"), runtime),
    ),
  ];
}

function readAsset(key: string, field: ItemField, settings: ItemField): AssetEntry[] {
  const href = field.get("href").text()?.trim();
  if (!href) return [];
  const checksum = field.get("file:checksum", "checksum:multihash");
  const asset: ItemAsset = {
    key,
    where: field.where,
    href,
    roles: field === settings ? field.get("roles", "role").texts() : ["mlm:model"],
    artifactType: field.get("mlm:artifact_type").text(),
    mediaType: field.get("type").text(),
    // A checksum that is not a string is kept, to be refused later: its author meant the file to be verified.
    checksum: checksum.given && checksum.value !== "" ? (checksum.text() ?? JSON.stringify(checksum.value)) : undefined,
    size: field.get("file:size").positive(),
    approximateSize: field.get("mlm-infer:approximate_size").positive(),
  };
  return [{ asset, field: settings }];
}

export const isModelAsset = ({ roles }: ItemAsset): boolean =>
  roles.some((role) => /^(mlm:model|ml-model:checkpoint|model.*)$/.test(role));

/** Ways to recognise an ONNX asset, the most reliable first. */
const ONNX_TESTS: ((asset: ItemAsset) => boolean)[] = [
  ({ artifactType }) => /onnx/i.test(artifactType ?? ""),
  ({ mediaType }) => /onnx/i.test(mediaType ?? ""),
  ({ href }) => /\.onnx$/i.test(baseName(href)),
];

/** The ONNX files among the assets, by the first test that any passes. Those with a model role come first. */
export function findOnnxAssets(assets: ItemAsset[]): ItemAsset[] {
  const graphs = assets.filter(({ href }) => !/[._]data$/i.test(baseName(href)));
  const choices = [graphs.filter(isModelAsset), graphs].flatMap((list) => ONNX_TESTS.map((test) => list.filter(test)));
  return choices.find(({ length }) => length > 0) ?? [];
}

const showAsset = ({ key, href, artifactType }: ItemAsset) =>
  `${key} (${[baseName(redact(href)), artifactType].filter(Boolean).join(", ")})`;
const listed = (assets: ItemAsset[]) => assets.slice(0, 8).map(showAsset).join(", ");

export function chooseAsset(assets: ItemAsset[], options: LoadOptions, report: ProblemReport): ItemAsset | undefined {
  if (options.asset !== undefined) {
    const message = `There is no asset "${options.asset}"; the item has ${listed(assets) || "none"}.`;
    const named = assets.find(({ key }) => key === options.asset);
    return named ?? report.error("assets", message, "Give --asset one of the item's keys.", "option");
  }
  const found = findOnnxAssets(assets);
  if (options.model !== undefined) return found[0];
  if (found.length > 1) {
    report.warn("assets", `There are several ONNX files: ${listed(found)}. The first is used.`, "Choose with --asset.");
  }
  if (found.length > 0) return found[0];
  const models = assets.some(isModelAsset) ? assets.filter(isModelAsset) : assets;
  const message = `The item has no ONNX file${models.length > 0 ? `, only ${listed(models)}` : ", nor any other asset"}.`;
  return report.error("assets", message, "Export the model to ONNX, and give that file with --model.");
}

/** The asset that `inference.decoder` names. */
export function findDecoderAsset(assets: ItemAsset[], key: ItemField | undefined): ItemAsset | undefined {
  const named = assets.find((asset) => asset.key === key?.text());
  return named ?? key?.expected(`the key of the decoder's asset, among ${listed(assets) || "none"}`);
}
