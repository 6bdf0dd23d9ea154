// How a vector file is named: a path or URL with an optional #layer, "-" for standard input, or a file in memory.
import { isRecord } from "../../base/json.js";
import { isRemote, isWebUrl, percentDecode, withExtension } from "../../io/href.js";

/** A Blob or File in a form that can be sent to another process. */
export interface HeldFile {
  name?: string;
  bytes: Uint8Array;
}

export type MemoryFile = Uint8Array | ArrayBuffer | Blob | HeldFile;

export interface LayerAddress {
  href: string;
  layer?: string;
}

export const STDIN = "-";
export const SHAPEFILE_SIDECARS = ["shx", "dbf", "prj", "cpg"];

export const isStdin = (source: unknown): boolean => typeof source === "string" && /^-(#|$)/.test(source);

export function isMemoryFile(value: unknown): value is MemoryFile {
  if (value instanceof Uint8Array || value instanceof ArrayBuffer || value instanceof Blob) return true;
  return isRecord(value) && value.bytes instanceof Uint8Array;
}

/** The ways to read `FILE#layer`, the longest file name first: either name may hold a # of its own. */
export function listAddresses(given: string): LayerAddress[] {
  const splitAt = (at: number) => ({ href: given.slice(0, at), layer: given.slice(at + 1) || undefined });
  const splits = [...given.matchAll(/#/g)].map(({ index }) => splitAt(index));
  if (splits.length === 0) return [{ href: given }];
  if (isStdin(given)) return [splits[0]];
  const [{ href, layer }] = splits;
  return isWebUrl(given) ? [{ href, layer: layer && percentDecode(layer) }] : [{ href: given }, ...splits.reverse()];
}

/** Where a Shapefile's sidecar may be. On a disk its extension may have any case, and on a server each guess costs. */
export function listSidecars(href: string, extension: string): string[] {
  const spellings = isRemote(href)
    ? [extension, extension.toUpperCase()]
    : [...extension].reduce(
        (all, letter) => all.flatMap((start) => [start + letter, start + letter.toUpperCase()]),
        [""],
      );
  const hrefs = spellings.map((spelling) => withExtension(href, spelling));
  return /\.SHP($|\?)/.test(href) ? hrefs.reverse() : hrefs;
}

/** Every file that reading a source may open. Most of them do not exist. */
export function listSourceFiles(source: string): string[] {
  if (isStdin(source)) return [];
  return listAddresses(source).flatMap(({ href }) =>
    /\.shp$/i.test(href) ? [href, ...SHAPEFILE_SIDECARS.flatMap((extension) => listSidecars(href, extension))] : href,
  );
}

export async function holdFile(file: MemoryFile): Promise<HeldFile> {
  if (file instanceof Uint8Array) return { bytes: file };
  if (file instanceof ArrayBuffer) return { bytes: new Uint8Array(file) };
  if (!(file instanceof Blob)) return file;
  return { name: "name" in file ? String(file.name) : undefined, bytes: new Uint8Array(await file.arrayBuffer()) };
}

/** An option's value with each Blob or File read, since those cannot be sent to another process. */
export async function holdBlobs<T>(value: T): Promise<T | HeldFile | unknown[]> {
  if (value instanceof Blob) return holdFile(value);
  const list = typeof FileList === "function" && value instanceof FileList ? [...value] : value;
  return Array.isArray(list) && list.some((entry) => entry instanceof Blob) ? Promise.all(list.map(holdBlobs)) : value;
}
