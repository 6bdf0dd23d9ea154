// Parses a request whose body is on disk: a form, or any body of a job.
import { open, readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { groupByKey } from "../base/lists.js";
import { isAuxiliaryFile } from "../imagery/file-kinds.js";
import { decodeText } from "../io/text.js";
import type { Options } from "../options.js";
import { MAX_VECTOR_BYTES, oversizedFile } from "../vector/read/format.js";
import type { HeldFile } from "../vector/read/source.js";
import { badRequest, HttpError } from "./http-error.js";
import {
  checkJsonSize,
  INLINE_OPTIONS,
  type ParsedBody,
  parseImagery,
  parseJsonRequest,
  parseObject,
  parseQuery,
  parseRequestOptions,
  SNIFFED_BYTES,
  sniffJson,
} from "./request.js";
import { type FormPart, IMAGERY_FIELD, type Upload } from "./upload.js";

const OPTIONS_FIELD = "options";
const FORMATS_FIELD = "formats";

const EXAMPLE = "Send files as imagery, aoi, exclude or features, as in curl -F imagery=@ortho.tif -F aoi=@plots.gpkg.";

async function readSmall(path: string): Promise<Uint8Array> {
  checkJsonSize((await stat(path)).size);
  return readFile(path);
}

async function readStart(path: string): Promise<Uint8Array> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(new Uint8Array(SNIFFED_BYTES)).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

/** As arguments of the command: each file, or the folder that its name starts with. Sidecars are found beside them. */
async function listImagery(folder: string, parts: FormPart[]): Promise<ParsedBody["imagery"]> {
  const entries = new Set<string | object>();
  const sidecars: string[] = [];
  for (const { name, path } of parts) {
    const [root, top, ...below] = path.split("/");
    if (name === undefined) {
      const text = await readSmall(join(folder, path));
      const [entry] = parseImagery(sniffJson("", text) ? parseObject(text, "imagery") : decodeText(text));
      entries.add(entry);
    } else if (below.length === 0 && isAuxiliaryFile(top)) sidecars.push(join(folder, path));
    else entries.add(join(folder, root, top));
  }
  if (parts.length === 0) throw badRequest("The form has no imagery.", EXAMPLE);
  // A product's metadata is named like a sidecar.
  return entries.size > 0 ? [...entries] : sidecars;
}

/** Vector files are read whole in any case, and in memory they find their sidecars and their #layer by name. */
async function holdFeatures(folder: string, { field, name, path }: FormPart): Promise<HeldFile> {
  const file = join(folder, path);
  if ((await stat(file)).size > MAX_VECTOR_BYTES) throw oversizedFile(name ?? field);
  const bytes = await readFile(file);
  // curl sends a file's name as text where its @ is forgotten.
  if (name === undefined && /^[^{[<\p{Cc}]+$/u.test(bytes.toString("utf8", 0, SNIFFED_BYTES).trim()))
    throw new HttpError("option", `${field} is text, and not GeoJSON. A path or a URL is not read there.`, EXAMPLE);
  return { name: name ?? field, bytes };
}

async function parseForm(folder: string, all: FormPart[]): Promise<ParsedBody> {
  const parts: FormPart[] = [];
  // A browser sends a field that was left blank, too.
  for (const part of all) if (part.name || (await stat(join(folder, part.path))).size > 0) parts.push(part);
  const texts = new Map<string, string[]>();
  let [given, features]: Options[] = [{}, {}];
  for (const [field, own] of groupByKey(parts, ({ field }) => field)) {
    if (field === IMAGERY_FIELD) continue;
    if (INLINE_OPTIONS.some((name) => name === field)) {
      const files: HeldFile[] = [];
      for (const part of own) files.push(await holdFeatures(folder, part));
      features = { ...features, [field]: files };
      continue;
    }
    for (const { name, path } of own) {
      if (name && field !== OPTIONS_FIELD) throw badRequest(`The form has a file in ${field.slice(0, 80)}.`, EXAMPLE);
      const bytes = await readSmall(join(folder, path));
      if (field === OPTIONS_FIELD) given = { ...given, ...parseRequestOptions(parseObject(bytes, OPTIONS_FIELD)) };
      else texts.set(field, [...(texts.get(field) ?? []), decodeText(bytes)]);
    }
  }
  const { [FORMATS_FIELD]: formats, ...plain } = Object.fromEntries(texts);
  const options = { ...parseQuery(plain), ...given, ...features };
  const imagery = await listImagery(
    folder,
    parts.filter(({ field }) => field === IMAGERY_FIELD),
  );
  return { imagery, options, formats };
}

export async function parseUpload({ folder, parts }: Upload, contentType: string): Promise<ParsedBody> {
  if (parts) return parseForm(folder, parts);
  const path = join(folder, IMAGERY_FIELD);
  if (!sniffJson(contentType, await readStart(path))) return { imagery: [path], options: {} };
  return parseJsonRequest(await readSmall(path));
}
