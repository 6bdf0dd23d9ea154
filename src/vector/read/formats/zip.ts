// A zipped Shapefile, a KMZ, or any other vector file in a zip. Its files are unpacked to memory, and only those needed.
import { type FileEntry, Uint8ArrayReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-native.js";
import { firstFew } from "../../../base/format.js";
import { refuse } from "../../../errors.js";
import { tidyName } from "../../../geo/errors.js";
import { baseName } from "../../../io/href.js";
import {
  blameFile,
  chooseLayer,
  convertHint,
  getStem,
  MAX_VECTOR_BYTES,
  oversizedFile,
  type VectorFile,
} from "../format.js";

/** The first of these that any file matches tells the layers. A KMZ's other files are linked from its doc.kml. */
const LAYER_NAMES = [/^doc\.kml$/i, /\.(shp|gpkg|fgb|(geo)?parquet|kml|geojson[ls]?)$/i, /\.(nd)?jsonl?$/i];
/** What macOS adds: the __MACOSX folder, and a file that starts with ._ for each real one. */
const LITTER = /(^|\/)(__MACOSX\/|\._)/;

const toKey = (path: string) => path.replaceAll("\\", "/").replace(/^\.?\//, "");

/** The vector file that an archive holds, or the one that its `layer` names. */
export async function openZip(archive: VectorFile): Promise<VectorFile> {
  // No name is ever used as a path on disk, so none is unsafe.
  const options = { useWebWorkers: false, checkSignature: true, filenameValidation: "tolerant" } as const;
  const listed = await blameFile(archive, () =>
    new ZipReader(new Uint8ArrayReader(archive.bytes), options).getEntries(),
  );
  const entries = listed.filter((entry): entry is FileEntry => !entry.directory && !LITTER.test(toKey(entry.filename)));
  const paths = entries.map(({ filename }) => toKey(filename));
  const byPath = new Map(paths.map((path, i) => [path.toLowerCase(), entries[i]]));
  let room = MAX_VECTOR_BYTES;

  async function read(path: string): Promise<Uint8Array | undefined> {
    const entry = entries[paths.indexOf(path)] ?? byPath.get(path.toLowerCase());
    if (!entry) return undefined;
    if (entry.encrypted)
      refuse(`${archive.name} is encrypted.`, "Unpack it with its password, and name the file in it.");
    room -= entry.uncompressedSize;
    if (room < 0) throw oversizedFile(archive.name, "unpacks to more");
    return blameFile(archive, () => unpack(entry));
  }

  const files = LAYER_NAMES.map((name) => paths.filter((path) => name.test(path))).find(({ length }) => length > 0);
  if (!files) {
    const found = paths.length > 0 ? `only ${firstFew(paths.map(tidyName), 5)}` : "nothing";
    const isGeodatabase = paths.some((path) => /\.gdb\//i.test(path));
    const hint = isGeodatabase ? convertHint(archive.name) : "Unpack it, and name a vector file in it.";
    refuse(`${archive.name} holds no vector file that is read, but ${found}.`, hint);
  }
  const { path, layer } = chooseFile(archive, files);
  const bytes = (await read(path)) as Uint8Array;
  return { name: `${tidyName(baseName(path))} in ${archive.name}`, href: path, layer, bytes, read, isArchived: true };
}

/** A file goes by its stem, or by its path where stems repeat. A layer within one of several follows another #. */
function chooseFile(archive: VectorFile, files: string[]): { path: string; layer?: string } {
  const { layer } = archive;
  const named = files.find((path) => layer === path || layer?.startsWith(`${path}#`));
  if (named) return { path: named, layer: layer?.slice(named.length + 1) || undefined };
  if (files.length === 1) return { path: files[0], layer };
  const stems = files.map(getStem);
  return { path: files[chooseLayer(archive, new Set(stems).size === stems.length ? stems : files)] };
}

/** An entry gets the room that it declares and no more, so the limit holds when its header lies. */
async function unpack(entry: FileEntry): Promise<Uint8Array> {
  const bytes = new Uint8Array(entry.uncompressedSize);
  let filled = 0;
  function write(chunk: Uint8Array): void {
    if (filled + chunk.length > bytes.length) throw new Error("a file unpacks to more than its stated size");
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  await entry.getData(new WritableStream({ write }));
  if (filled < bytes.length) throw new Error("a file unpacks to less than its stated size");
  return bytes;
}
