import { join } from "node:path";
import { makeFolder } from "../support/folders.js";
import { PUBLIC_MODELS } from "../support/named.js";
import { multihash } from "../support/onnx.js";
import { servePaths } from "../support/servers.js";
import { STAND_INS } from "./stand-ins.js";

/** A loopback server with a model's stand-in at every path, and a `fetch` that asks it in any host's place. */
export async function serveStandIn(name) {
  const { graph, data, decoder } = STAND_INS[name];
  const isDecoder = (path) => PUBLIC_MODELS.get(name).assets.decoder?.href.endsWith(path);
  const find = (path) => (path.endsWith("_data") ? data : isDecoder(path) ? decoder : graph);
  const { url } = await servePaths(find);
  const toMirror = (href) => url + new URL(href).pathname;
  return { find, toMirror, fetch: (href, init) => fetch(toMirror(href), init) };
}

/** The path of a copy of a named item that links to its stand-in, and is pinned to that if the item is pinned. */
export async function copyItem(name) {
  const { find, toMirror } = await serveStandIn(name);
  const item = structuredClone(PUBLIC_MODELS.get(name));
  for (const asset of Object.values(item.assets)) {
    asset["file:checksum"] &&= multihash(find(asset.href));
    asset["file:size"] &&= find(asset.href).length;
    asset.href = toMirror(asset.href);
  }
  return join(makeFolder({ "item.json": JSON.stringify(item) }), "item.json");
}
