// Makes what a job wrote fit to be served: one file for each format, and no path of the server's in any.
import { createWriteStream, openAsBlob } from "node:fs";
import { readdir, readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Writable } from "node:stream";
import { baseName, isRemote } from "../../io/href.js";
import type { Model } from "../../model/model.js";
import { linkFrom } from "../../node/output/links.js";
import { expandName, realPath } from "../../node/output/paths.js";
import { formatDocument } from "../../node/output/stac.js";
import type { ResultSchema } from "../../output/results.js";
import { findJobFormat } from "./formats.js";
import type { JobResults } from "./record.js";

/** The earliest that a zip can state. The same result then gives the same bytes. */
const ZIP_TIME = new Date(1980, 0, 1);

/** Nothing is compressed again, so GDAL can read a member by ranges. */
async function writeZip(folder: string, name: string, members: string[], signal: AbortSignal): Promise<void> {
  const { BlobReader, ZipWriter } = await import("@zip.js/zip.js/lib/zip-core-native.js");
  const file = Writable.toWeb(createWriteStream(join(folder, name), { flush: true }));
  const settings = { level: 0, lastModDate: ZIP_TIME, extendedTimestamp: false, useWebWorkers: false, signal };
  const zip = new ZipWriter(file, settings);
  for (const member of members) await zip.add(member, new BlobReader(await openAsBlob(join(folder, member))));
  await zip.close();
}

/** The item links to its sources by their way from this folder, and its lineage quotes the plan. */
async function hideFolders(path: string, { folder, model, sanitize }: WrittenJob): Promise<void> {
  const toModel = model.href && linkFrom(realPath(folder), model.href);
  const item = JSON.parse(await readFile(path, "utf8"), (key, value) => {
    if (typeof value !== "string") return value;
    // The model is named in a link, and in `processing:expression`.
    if (value === toModel) return `../../../models/${encodeURIComponent(model.id)}`;
    if (key !== "href") return sanitize(value);
    return isRemote(value) || /^\.\/[^/]+$/.test(value) ? value : baseName(value);
  });
  await writeFile(path, formatDocument(item), { flush: true });
}

interface WrittenJob extends Pick<ResultSchema, "scenes"> {
  folder: string;
  model: Pick<Model, "id" | "href">;
  formats: string[];
  signal: AbortSignal;
  sanitize(text: string): string;
}

export async function collectResults(job: WrittenJob): Promise<JobResults> {
  const { folder, formats, scenes, signal } = job;
  const results: JobResults["results"] = {};
  for (const format of formats) {
    const { file, output } = findJobFormat(format);
    const names = expandName(file, scenes);
    results[format] = names.length === 1 ? names[0] : `${file.replace(/-.*\}/, "")}.zip`;
    if (names.length !== 1) await writeZip(folder, results[format], names, signal);
    if (output === "stac") await hideFolders(join(folder, file), job);
  }
  const files: JobResults["files"] = [];
  for (const name of (await readdir(folder)).sort()) {
    const found = await stat(join(folder, name));
    if (found.isFile()) files.push({ name, size: found.size });
  }
  return { results, files };
}
