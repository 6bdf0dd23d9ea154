// Finds the bytes that a source names, and the files beside them.
import { InferError, refuse } from "../../errors.js";
import { baseName, IN_MEMORY, redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { MAX_VECTOR_BYTES, oversizedFile, type VectorFile } from "./format.js";
import { holdFile, isMemoryFile, isStdin, listAddresses, type MemoryFile, STDIN } from "./source.js";

/** What a file chooser hands over with a .shp. */
const SIDECAR = /\.(shx|dbf|prj|cpg|sbn|sbx|qix|qpj|qmd|shp\.xml)$/i;

/** One file, several for a list of those in memory, and none for parsed GeoJSON. The user knows it as `role`. */
export async function openSource(source: string | object, role: string, io: Io): Promise<VectorFile[]> {
  if (typeof source === "string") return [await (isStdin(source) ? openStdin : openHref)(source, role, io)];
  const files = Array.isArray(source) ? source : [source];
  return files.every(isMemoryFile) ? openMemory(files, role) : [];
}

async function openHref(given: string, role: string, io: Io): Promise<VectorFile> {
  const read = (href: string) =>
    io.read(href, MAX_VECTOR_BYTES).catch((error) => {
      throw error instanceof InferError && error.code === "limit" ? oversizedFile(redact(href)) : error;
    });
  const addresses = listAddresses(given);
  let failure: unknown;
  for (const { href, layer } of addresses) {
    // A bucket that may not be listed refuses a key that it does not have.
    const bytes = await read(href).catch((error) => {
      failure = error;
    });
    if (bytes) return { name: redact(href), href, layer, bytes, read };
  }
  if (failure) throw failure;
  const name = redact(addresses[0].href);
  if (await io.list(addresses[0].href)) {
    const hint = /\.gdb$/i.test(name) ? "Convert it: ogr2ogr features.gpkg FOLDER.gdb" : "Name one file in it.";
    refuse(`${name} is a folder or a pattern, and ${role} takes a file.`, hint);
  }
  refuse(`${name} does not exist.`, `Check the path given for ${role}.`);
}

async function openStdin(given: string, role: string, io: Io): Promise<VectorFile> {
  if (!io.readStdin) refuse(`${role} is "-", and standard input is not read here.`, "Name a file.");
  const name = "Standard input";
  const bytes = await io.readStdin(MAX_VECTOR_BYTES, io.signal);
  if (!bytes) throw oversizedFile(name);
  if (bytes.length === 0) refuse(`${name} is empty.`, `Check the command that should write the features of ${role}.`);
  return { name, href: STDIN, layer: listAddresses(given)[0].layer, bytes, read: async () => undefined };
}

/** Files find their sidecars by name. A name may end in #layer, after its extension. */
async function openMemory(given: MemoryFile[], role: string): Promise<VectorFile[]> {
  const files = await Promise.all(given.map(holdFile));
  const read = async (href: string) => files.find(({ name }) => name === href)?.bytes;
  const mains = files.filter(({ name = "" }) => !SIDECAR.test(name));
  return (mains.length > 0 ? mains : files).map(({ name: whole = "", bytes }) => {
    const [, href = whole, layer] = /^(.*?\.[a-z]+)#(.+)$/is.exec(whole) ?? [];
    const name = baseName(href) || role + IN_MEMORY;
    if (bytes.length > MAX_VECTOR_BYTES) throw oversizedFile(name);
    return { name, href, layer, bytes, read };
  });
}
