import type { Hardware } from "../engine/providers.js";
import { type HeldPixels, isHeldPixels } from "../imagery/held-pixels.js";
import { createIo } from "../io/create-io.js";
import { IN_MEMORY, isWebUrl, resolveHref } from "../io/href.js";
import type { Host, Io, IoAccess } from "../io/io.js";
import { announceWaits } from "../io/rate-limit.js";
import type { DownloadProgress, Store } from "../io/store.js";
import type { Options } from "../options.js";
import type { RewriteCache } from "./rewrite/cache.js";
import type { WorkerPool } from "./workers/pool.js";

/** All that a run needs of Node or of a browser. */
export interface Platform {
  host: Host;
  store: Store;
  hardware: Hardware;
  pool: WorkerPool;
  rewrites: RewriteCache;
  /** A path or URL as the user gave it, made absolute. */
  locate(given: string): string;
  /** The same for an item, which may also be a model's name. */
  locateItem(given: string): string;
  /** Has garbage collected sooner, for a process that is about to hold a large input whole. */
  expectLargeHeap?(): Promise<void>;
  /** The names that `locateItem` knows. */
  listNames?(): string[];
}

/** How a caller follows and steers one call. */
export interface RunHooks {
  signal?: AbortSignal;
  fetch?: typeof fetch;
  /** For what is worth printing, but is no warning. */
  say?: (line: string) => void;
  warn?: (message: string) => void;
  onDownload?: (download: DownloadProgress) => void;
}

/** A path or URL, a file's bytes, or a parsed JSON document. */
export type UserInput = string | Uint8Array | Blob | object;

export type Blobs = NonNullable<IoAccess["blobs"]>;

/** A Blob reaches every worker without being copied, but to read one costs more than to copy this many bytes. */
const WORTH_A_BLOB = 512 << 10;

function toContent(input: Exclude<UserInput, string>): Blob | Uint8Array {
  if (input instanceof Blob) return input;
  if (!(input instanceof Uint8Array)) return new Blob([JSON.stringify(input)]);
  return input.length < WORTH_A_BLOB ? new Uint8Array(input) : new Blob([input as BlobPart]);
}

/** As a file of the working folder, so that its links and sidecars are found, or of a numbered one if that is taken. */
export function locateHeld(platform: Platform, input: Exclude<UserInput, string>, name: string, taken: object): string {
  const own = (input instanceof Blob && "name" in input && typeof input.name === "string" && input.name) || name;
  // These would make it a path, a template or a fragment.
  const escaped = own.replace(/[\\/{}#]/g, encodeURIComponent);
  for (let number = 1; ; number++) {
    const href = resolveHref(`${number > 1 ? `(${number})` : "."}/${escaped}`, platform.locate("item.json"));
    if (!Object.hasOwn(taken, href)) return href;
  }
}

/** Gives an input an href. What is held in memory goes into `blobs`. */
export function locateInput(platform: Platform, input: UserInput, name: string, blobs: Blobs): string {
  if (typeof input === "string") return platform.locate(input);
  const href = isHeldPixels(input) ? nameRaster(input, name, blobs) : locateHeld(platform, input, name, blobs);
  blobs[href] = toContent(input);
  return href;
}

/** Pixels have no links, and so their href is only what messages call them. */
function nameRaster({ header }: HeldPixels, unnamed: string, blobs: Blobs): string {
  header.name ??= unnamed;
  // It must not pass for a path, or for a hidden file.
  const name = header.name.replace(/^\.|[\\/]/g, "_");
  return (Object.hasOwn(blobs, name + IN_MEMORY) ? `${name}, ${unnamed}` : name) + IN_MEMORY;
}

/** What the input at this index is called, unless it has a name. */
export const nameImagery = (index: number, count: number): string => (count > 1 ? `imagery-${index + 1}` : "imagery");

export const locateImagery = (platform: Platform, imagery: UserInput[], blobs: Blobs): string[] =>
  imagery.map((input, i) => locateInput(platform, input, nameImagery(i, imagery.length), blobs));

/** Binds a host's I/O to one call's access rules. `named` are the hrefs that the user gave. */
export function bindIo(
  { host }: Pick<Platform, "host">,
  options: Pick<Options, "header" | "headerHost" | "offline" | "allowHosts" | "allowDirs">,
  named: string[],
  hooks: RunHooks = {},
  blobs?: Blobs,
  blobVersions?: IoAccess["blobVersions"],
): Io {
  const { header: headers, headerHost: headerOrigins, offline, allowHosts, allowDirs } = options;
  const urls = named.filter((href) => isWebUrl(href) && URL.canParse(href));
  const trustedOrigins = [...new Set(urls.map((href) => new URL(href).origin))];
  const access = { headers, trustedOrigins, headerOrigins, offline, allowHosts, allowDirs, blobs, blobVersions };
  const onRateLimit = hooks.warn && announceWaits(hooks.warn);
  return createIo({ ...host, fetch: hooks.fetch ?? host.fetch, onRateLimit }, access, hooks.signal);
}
