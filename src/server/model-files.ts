// A served model's own files, and an item that links to them, for a client that runs the model itself.
import { asObject } from "../base/json.js";
import { baseName } from "../io/href.js";
import type { StoredFile } from "../io/store.js";
import { isModelAsset, listAssets } from "../model/assets.js";
import { describeItem, getProperties } from "../model/describe.js";
import type { ItemAsset } from "../model/description.js";
import { ItemField } from "../model/field.js";
import { METADATA_ONLY_FIELD } from "../model/inspect.js";
import type { Model, Weights } from "../model/model.js";
import { ProblemReport } from "../model/report.js";
import type { Runner } from "../run/runner.js";

/** Each graph's files have a folder, since a graph finds its external data beside itself. */
const FOLDERS = { graph: "model", decoder: "decoder" };

/** By their paths under `assets/`, the ONNX file first. */
function listGraphFiles(folder: string, weights: Weights): [path: string, file: StoredFile][] {
  const files: [string, StoredFile][] = [[baseName(weights.href), weights], ...Object.entries(weights.externalData)];
  const toParts = (location: string) => location.split(/[\\/]/).filter((part) => part !== "" && part !== ".");
  return files.map(([location, file]) => [[folder, ...toParts(location)].join("/"), file]);
}

/** A request is only ever a key of this map: no path is made from it. */
export function listModelFiles({ weights, promptDecoder }: Model): Map<string, StoredFile> {
  const ofDecoder = promptDecoder ? listGraphFiles(FOLDERS.decoder, promptDecoder.weights) : [];
  return new Map([...listGraphFiles(FOLDERS.graph, weights), ...ofDecoder]);
}

/** The item, with the files that were loaded in place of its own. Their checksums hold even after --model. */
export function linkItemToFiles({ model, options }: Runner): Record<string, unknown> {
  const { item, weights, promptDecoder } = model;
  const report = new ProblemReport();
  const root = new ItemField(item, "", report);
  const entries = listAssets(root, getProperties(root));
  const description = describeItem(item, model.id, options, report);

  /** An asset's fields may override the item's, so they are kept. Its type is not: one graph alone is to be run. */
  function readFields(asset: ItemAsset | undefined) {
    const own = entries.find((entry) => entry.asset.where === asset?.where)?.field.value;
    const { "mlm:artifact_type": _type, "checksum:multihash": _checksum, ...fields } = asObject(own);
    return fields;
  }

  function linkGraph(folder: string, stored: Weights, asset: ItemAsset | undefined): [string, object][] {
    const key = asset?.key ?? `served-${folder}`;
    return listGraphFiles(folder, stored).map(([path, { size, sha256 }], index) => {
      const href = `assets/${path.split("/").map(encodeURIComponent).join("/")}`;
      const link = { href, "file:size": size, "file:checksum": `1220${sha256}` };
      if (index > 0) return [`${key}-data-${index}`, { ...link, roles: ["mlm:weights"] }];
      return [key, { ...readFields(asset), ...link, roles: ["mlm:model"], "mlm:artifact_type": "onnx" }];
    });
  }

  const served = Object.fromEntries([
    ...linkGraph(FOLDERS.graph, weights, description?.asset),
    ...(promptDecoder ? linkGraph(FOLDERS.decoder, promptDecoder.weights, description?.decoderAsset) : []),
  ]);
  // The model in another format, which is not served, may be what defines its bands.
  const siblings = entries
    .filter(({ asset }) => isModelAsset(asset) && !Object.hasOwn(served, asset.key))
    .map(({ asset }) => [asset.key, readFields(asset)]);
  const linked = { ...item, assets: { ...served, ...Object.fromEntries(siblings) }, links: [] };
  return description
    ? linked
    : { ...linked, properties: { ...asObject(item.properties), [METADATA_ONLY_FIELD]: true } };
}
