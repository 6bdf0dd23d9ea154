/** Fetches the ONNX file and its external data, verifies their checksums, and reads the graph. */
import { parseChecksum } from "../assets/checksum.js";
import { isRemote, isS3, nameOf, redact, resolveHref } from "../assets/href.js";
import type { ByteSource, Files, Io } from "../assets/io.js";
import type { Download, Store, Stored, Wanted } from "../assets/store.js";
import { InferError } from "../errors.js";
import type { Options } from "../options.js";
import type { Asset, Description } from "./description.js";
import type { Model } from "./model.js";
import { type Graph, readGraph } from "./onnx/graph.js";
import { type Report, shown } from "./report.js";

const MAX_SIDE_FILES = 10_000;

export interface Fetching {
  io: Io;
  store: Store;
  /** The host's disk, for reading what the store keeps: its cache lies outside any `allowDirs`. */
  files?: Files;
  onDownload?: (download: Download) => void;
}

/** One file to fetch. `expected` is the asset whose checksum and size it must have. */
interface Want {
  href: string;
  where: string;
  promise?: Asset;
}

/** Where the files come from: the item at `base`, unless the user names a file as an `override`. */
export interface Origin extends Pick<Description, "asset" | "assets"> {
  base: string;
  stead?: string;
}

export async function fetchWeights(
  { asset, assets, base, stead }: Origin,
  options: Options,
  fetching: Fetching,
  report: Report,
): Promise<{ weights: Model["weights"]; graph: Graph } | undefined> {
  const where = stead === undefined ? `${asset?.where}.href` : nameOf(stead);
  const fetchFile = (want: Want) => obtain(want, stead !== undefined, options, fetching, report);
  try {
    const href = stead ?? (asset && downloadAddress(resolveHref(asset.href, base)));
    if (href === undefined) return undefined;
    const stored = await fetchFile({ href, where, promise: asset });
    const graph = await readStored(stored, fetching, (file) => readGraph(file, nameOf(href)));
    checkLocations(graph.externalData, nameOf(href));

    const assetOf = sideAssets(assets, asset);
    const sides: [string, Stored][] = [];
    for (const location of graph.externalData) {
      const promise = assetOf(location);
      const side =
        promise && stead === undefined ? downloadAddress(resolveHref(promise.href, base)) : beside(location, href);
      try {
        sides.push([location, await fetchFile({ href: side, where: location, promise })]);
      } catch (error) {
        report.caught(promise ? `${promise.where}.href` : location, error);
      }
    }
    return { weights: { ...stored, href, externalData: Object.fromEntries(sides) }, graph };
  } catch (error) {
    return report.caught(where, error);
  }
}

/** Items often link to the page that shows a file on GitHub or Hugging Face. */
function downloadAddress(href: string): string {
  return href
    .replace(/^(https:\/\/github\.com\/[^/]+\/[^/]+)\/blob\//, "$1/raw/")
    .replace(/^(https:\/\/(?:huggingface|hf)\.co\/[^/]+\/[^/]+)\/blob\//, "$1/resolve/");
}

async function obtain(
  { href, where, promise }: Want,
  replaced: boolean,
  { requireChecksum }: Options,
  { io, store, onDownload }: Fetching,
  report: Report,
): Promise<Stored> {
  const name = nameOf(href);
  const checksum = promise?.checksum;
  if (requireChecksum && !checksum) {
    throw new InferError("checksum", `${name} has no checksum, and --require-checksum was given.`, {
      hint: "Add file:checksum to its asset. mlm-infer init writes an item that has one.",
    });
  }
  const keep = (wanted: Omit<Wanted, "href">) => store({ href, ...wanted }, io, onDownload);
  // A replacement is fetched without the checksum, by which the cache could answer with the item's own file.
  const stored = await keep(replaced ? {} : { checksum, size: promise?.size });
  if (!checksum) {
    const hint = promise && !replaced ? `Add "file:checksum": "1220${stored.sha256}" to the asset.` : undefined;
    report.warn(
      promise && !replaced ? promise.where : where,
      `${name} is unverified: there is no checksum for it.`,
      hint,
    );
    return stored;
  }
  if (!replaced) return stored;

  if (await hasChecksum(stored, checksum, keep)) return { ...stored, verified: true };
  const message = `${name} does not have the item's checksum, so it is not the file that the item describes.`;
  if (requireChecksum) throw new InferError("checksum", message, { hint: "Leave out --model or --require-checksum." });
  report.warn(where, message);
  return stored;
}

async function hasChecksum(stored: Stored, checksum: string, keep: (wanted: { checksum: string }) => Promise<Stored>) {
  const parsed = parseChecksum(checksum);
  if (!parsed) return false;
  if (parsed.algorithm === "sha256") return stored.sha256.startsWith(parsed.digest);
  try {
    return (await keep({ checksum })).sha256 === stored.sha256;
  } catch (error) {
    if (error instanceof InferError && error.code === "checksum") return false;
    throw error;
  }
}

/** Opens a stored file for as long as `read` takes. */
export async function readStored<T>(
  { content }: Stored,
  { io, files }: Fetching,
  read: (file: Pick<ByteSource, "size" | "read">) => Promise<T>,
): Promise<T> {
  if (typeof content !== "string") {
    return read({ size: content.length, read: async (at, length) => content.subarray(at, at + length) });
  }
  const file = await (files ?? io).open(content);
  if (!file) throw new InferError("model", `${redact(content)} was removed after it was verified.`);
  try {
    return await read(file);
  } finally {
    await file.close();
  }
}

function checkLocations(locations: string[], name: string): void {
  if (locations.length > MAX_SIDE_FILES) {
    throw new InferError(
      "limit",
      `${name} has ${locations.length} external data files; the limit is ${MAX_SIDE_FILES}.`,
    );
  }
  const escaping = locations.find((location) => /^$|^[\\/]|:|\0|(^|[\\/])\.\.[. ]*([\\/]|$)/.test(location));
  if (escaping === undefined) return;
  throw new InferError("model", `${name} keeps weights in ${shown(escaping)}; expected a file within its own folder.`, {
    hint: "Export it again, with the weights beside the graph.",
  });
}

/** Finds an external data file's asset: the one at the graph's location, or else one of that name. */
function sideAssets(assets: Asset[], graph: Asset | undefined): (location: string) => Asset | undefined {
  const pathOf = ({ href }: Asset) => href.split("?")[0];
  const others = assets.filter((asset) => asset !== graph).reverse();
  const byPath = new Map(others.map((asset) => [pathOf(asset), asset]));
  const byName = new Map(others.map((asset) => [nameOf(asset.href), asset]));
  const folder = graph ? pathOf(graph).slice(0, pathOf(graph).lastIndexOf("/") + 1) : "";
  return (location) => byPath.get(folder + location) ?? byName.get(nameOf(location));
}

function beside(location: string, href: string): string {
  const parts = location.split(/[\\/]/);
  // Escaped, a location such as %2e%2e stays a name.
  const escaped = isRemote(href) && !isS3(href) ? parts.map(encodeURIComponent) : parts;
  return resolveHref(escaped.join("/"), href);
}
