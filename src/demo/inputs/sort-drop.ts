// Turns the files of one drop into entries: one for each loose file, and for a folder one for each thing in it.
import { groupByKey } from "../../base/lists.js";
import { InferError } from "../../errors.js";
import { hasPreviewName, isHidden } from "../../imagery/file-kinds.js";
import { getStem, mentions, type NewEntry, nameSeveral } from "./entry.js";
import { DOCUMENT, findKindByName, identifyFile, MODEL_FIELD } from "./kinds.js";

/** A folder of chips may have a label file for each. */
const MAX_DOCUMENTS_READ = 50;
/** More loose images than this are listed as one entry. */
const MAX_LISTED = 24;

const countDepth = ({ name }: File) => name.split("/").length;
const isOfKind =
  (...kinds: (string | undefined)[]) =>
  ({ name }: File) =>
    kinds.includes(findKindByName(name));

/** Leaves out previews, and pictures that nothing places. */
function listImages(files: File[]): File[] {
  const placed = new Set(files.filter(isOfKind("sidecar")).map(({ name }) => getStem(name)));
  const pictures = files.filter(isOfKind("picture")).filter(({ name }) => placed.has(getStem(name)));
  return [...files.filter(isOfKind("imagery")), ...pictures].filter(({ name }) => !hasPreviewName(name));
}

async function sortLoose(files: File[]): Promise<NewEntry[]> {
  const entries = await Promise.all(files.map(identifyFile));
  const images = entries.filter(({ kind }) => kind === "imagery" || kind === "picture");
  if (images.length <= MAX_LISTED) return entries;
  const shapefiles = new Set(entries.filter(({ kind }) => kind === "vector").map(({ name }) => getStem(name)));
  const sidecars = entries.filter(({ kind, name }) => kind === "sidecar" && !shapefiles.has(getStem(name)));
  const joined = new Set([...images, ...sidecars]);
  const name = nameSeveral(images.map(({ name }) => name));
  const sources = [...joined].flatMap((entry) => entry.sources);
  return [{ name, kind: "imagery", sources }, ...entries.filter((entry) => !joined.has(entry))];
}

async function findModels(files: File[]): Promise<NewEntry[]> {
  const graphs = await Promise.all(files.filter(isOfKind("onnx")).map(identifyFile));
  const nearest = files.filter(({ name }) => DOCUMENT.test(name)).sort((a, b) => countDepth(a) - countDepth(b));
  const documents = await Promise.all(nearest.slice(0, MAX_DOCUMENTS_READ).map(identifyFile));
  const likely = documents.filter(({ kind }) => kind === "item");
  const certain = likely.filter(({ text = "" }) => MODEL_FIELD.test(text));
  // A document that is only broken is taken for an item beside an ONNX file, and not in a folder of chips.
  return [...(certain.length > 0 || graphs.length === 0 ? certain : likely), ...graphs];
}

/** They may be labels or old results as well as plots, so they are not used, and the list says so. */
function listEnclosed(files: File[]): NewEntry[] {
  const sources = files.filter(isOfKind("vector"));
  const names = sources.map(({ name }) => name);
  return sources.length > 0 ? [{ name: nameSeveral(names), kind: "enclosed", sources }] : [];
}

async function sortFolder(name: string, files: File[]): Promise<NewEntry[]> {
  const models = await findModels(files);
  if (models.length === 0) {
    const isImagery = files.length > MAX_LISTED || listImages(files).length > 0;
    return isImagery ? [{ name, kind: "imagery", sources: files }, ...listEnclosed(files)] : sortLoose(files);
  }
  const taken = new Set(models.flatMap(({ sources }) => sources));
  const rest = files.filter((file) => !taken.has(file));
  // External weights may have any name.
  const companions = rest.filter(isOfKind("weights", undefined)).filter((file) => !DOCUMENT.test(file.name));
  const entries = models.map((entry) => ({ ...entry, sources: [...entry.sources, ...companions] }));
  const unlinked = rest.filter((file) => !models.some(({ text }) => mentions(text, file.name)));
  const imagery: NewEntry[] = listImages(unlinked).length > 0 ? [{ name, kind: "imagery", sources: unlinked }] : [];
  return [...entries, ...imagery, ...listEnclosed(unlinked)];
}

export async function sortDrop(files: File[]): Promise<NewEntry[]> {
  if (files.length === 0) throw new InferError("imagery", "The folder is empty.", { hint: "Choose one with files." });
  // A Zarr store keeps its metadata in hidden files.
  const shown = files.filter(({ name }) => !isHidden(name) || /(^|\/)\.z[a-z]+$/.test(name));
  const folders = groupByKey(shown, (file) => (countDepth(file) > 1 ? file.name.split("/")[0] : ""));
  const sorted = [...folders].map(([name, own]) => (name ? sortFolder(name, own) : sortLoose(own)));
  return (await Promise.all(sorted)).flat();
}
