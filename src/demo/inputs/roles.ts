// What each entry is used for. It is worked out from the whole list each time, so files may come in any order.
import { counted } from "../../base/format.js";
import { hasPreviewName } from "../../imagery/file-kinds.js";
import { chooseModel, type ModelChoice } from "./choose-model.js";
import { type FileOrUrl, type GivenEntry, getStem, mentions } from "./entry.js";

export interface EntryRole {
  /** What it is used as, or why it is not. */
  note: string;
  isUsed: boolean;
}

export interface GivenVector {
  entry: GivenEntry;
  /** With a Shapefile's other parts. */
  sources: FileOrUrl[];
}

export interface GivenRoles extends Omit<ModelChoice, "used"> {
  roles: Map<GivenEntry, EntryRole>;
  /** Without their sidecars. */
  images: GivenEntry[];
  imagery: FileOrUrl[];
  vectors: GivenVector[];
}

const used = (note: string): EntryRole => ({ note, isUsed: true });
const unused = (reason: string): EntryRole => ({ note: `Not used: ${reason}`, isUsed: false });

const FOREIGN_MODEL = /\.(pth?|pt2|ckpt|keras|pb|safetensors|tflite|dlpk)$/i;
const SHAPEFILE_PART = /\.(dbf|shx|cpg|prj|qix|sb[nx])$/i;

function findImages(entries: GivenEntry[], hasModel: boolean): GivenEntry[] {
  const isPlaced = ({ name }: GivenEntry) =>
    entries.some((other) =>
      other.kind === "sidecar"
        ? getStem(other.name) === getStem(name)
        : other.kind === "imagery" && mentions(other.text, name),
    );
  const images = entries.filter((entry) => entry.kind === "imagery" || (entry.kind === "picture" && isPlaced(entry)));
  if (images.length > 0) return images;
  // With nothing better these are tried, since the reader's error says best what they lack.
  const isWorthTrying = ({ kind, name, text }: GivenEntry) =>
    kind === "picture" ? !hasPreviewName(name) : kind === "other" && text === undefined && !hasModel;
  return entries.filter(isWorthTrying);
}

function describeModelPart(entry: GivenEntry, { model, used: parts }: ModelChoice): EntryRole {
  const { kind, name, listed } = entry;
  if (kind === "weights" && FOREIGN_MODEL.test(name)) return unused("export this model to ONNX first");
  if (!parts.includes(entry)) return unused(kind === "weights" ? "it needs its ONNX file" : "another model came later");
  if (kind === "weights") return used("Weights, if the ONNX file names them");
  if (kind === "item") return used(listed ? "Model" : "Model's item");
  return used(model?.replacement ? `ONNX file, in place of the one in ${model.name}` : "ONNX file");
}

export function assignRoles(entries: GivenEntry[]): GivenRoles {
  const choice = chooseModel(entries);
  const images = findImages(entries, choice.used.length > 0);
  const shapefiles = entries.filter(({ name }) => /\.shp$/i.test(name));
  const findOwner = ({ kind, name }: GivenEntry) =>
    kind === "sidecar"
      ? [...(SHAPEFILE_PART.test(name) ? shapefiles : []), ...images].find(
          (each) => getStem(each.name) === getStem(name),
        )
      : undefined;

  function describe(entry: GivenEntry): EntryRole {
    const { kind, sources, shapes } = entry;
    if (images.includes(entry))
      return used(sources.length > 1 ? `Imagery, ${counted(sources.length, "file")}` : "Imagery");
    if (kind === "item" || kind === "onnx" || kind === "weights") return describeModelPart(entry, choice);
    if (kind === "vector") return used(shapes ? counted(shapes.count, "shape") : "Vector file");
    if (kind === "enclosed") return unused("for plots or features, give the file by itself");
    if (kind === "unread") return { note: "Not read yet", isUsed: false };
    if (kind === "picture") return unused("no world file or .aux.xml places it");
    if (choice.used.includes(entry)) return used("Weights");
    if (kind === "other") return unused("not known as imagery, a model or a vector file");
    const owner = findOwner(entry);
    if (owner) return used(`Goes with ${owner.name}`);
    return images.length > 0 && !SHAPEFILE_PART.test(entry.name)
      ? used("Sidecar, if an image needs it")
      : unused("its own file is missing");
  }

  const roles = new Map(entries.map((entry) => [entry, describe(entry)]));
  const listSources = (main: GivenEntry[], goesWith: (sidecar: GivenEntry) => boolean) =>
    [...main, ...entries.filter((each) => each.kind === "sidecar" && goesWith(each))].flatMap(({ sources }) => sources);
  const imagery =
    images.length > 0
      ? listSources(images, (each) => findOwner(each)?.kind !== "vector" && Boolean(roles.get(each)?.isUsed))
      : [];
  const vectors = entries
    .filter(({ kind }) => kind === "vector")
    .map((entry) => ({ entry, sources: listSources([entry], (each) => findOwner(each) === entry) }));
  return { model: choice.model, fault: choice.fault, roles, images, imagery, vectors };
}
