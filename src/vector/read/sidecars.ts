// The files that belong to a vector file.
import { isUrl, withSuffix } from "../../io/href.js";
import { isRejected } from "../../io/status.js";
import type { VectorFile } from "./format.js";
import { listSidecars, SHAPEFILE_SIDECARS } from "./source.js";

type ShapefileParts = Partial<Record<string, Uint8Array>>;

const startsWith = ({ bytes }: VectorFile, text: string) =>
  String.fromCharCode(...bytes.subarray(0, text.length)) === text;

/** By their extensions. */
export async function readShapefileSidecars(file: VectorFile): Promise<ShapefileParts> {
  async function readFirst(extension: string) {
    for (const href of listSidecars(file.href, extension)) {
      // Unlistable buckets and presigned URLs answer 403 rather than 404.
      const bytes = await file.read(href).catch((error) => (isRejected(error) ? undefined : Promise.reject(error)));
      if (bytes) return [[extension, bytes] as const];
    }
    return [];
  }
  return Object.fromEntries((await Promise.all(SHAPEFILE_SIDECARS.map(readFirst))).flat());
}

/** While QGIS has a GeoPackage open, its latest edits are only in this file. */
export async function readWriteAheadLog(file: VectorFile): Promise<Uint8Array | undefined> {
  const usesLog = file.bytes[18] === 2 && !isUrl(file.href);
  return usesLog ? file.read(withSuffix(file.href, "-wal")) : undefined;
}

/** All the bytes that a layer is read from. */
export async function listContents(file: VectorFile): Promise<Uint8Array[]> {
  const others = startsWith(file, "\0\0'\n")
    ? Object.values(await readShapefileSidecars(file))
    : [startsWith(file, "SQLite format 3") ? await readWriteAheadLog(file) : undefined];
  return [file.bytes, ...others.flatMap((bytes) => (bytes?.length ? [bytes] : []))];
}
