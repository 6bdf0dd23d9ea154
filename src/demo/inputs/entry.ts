// One line of the list of what the user has given.
import { counted } from "../../base/format.js";
import { baseName } from "../../io/href.js";
import type { VectorPreview } from "../../web/backend.js";
import type { ListedModel } from "../models/catalog.js";

export type FileOrUrl = File | string;

/**
 * What an entry is in itself. What it is used for depends on the others: see roles.ts.
 * A `picture` is a PNG, JPEG or WebP, which something else has to place. An `unread` URL has yet to show what it is.
 * `enclosed` are the vector files that lay in a folder of something else.
 */
export type EntryKind =
  "imagery" | "picture" | "sidecar" | "item" | "onnx" | "weights" | "vector" | "enclosed" | "unread" | "other";

export type VectorUse = "aoi" | "features" | "exclude";

export interface GivenEntry {
  name: string;
  kind: EntryKind;
  /** A file or URL, or a folder's files. The first of an item's or an ONNX file's is that file, and the rest lay by it. */
  sources: FileOrUrl[];
  /** Entries that were given together have the same number, and later ones a higher. */
  turn: number;
  /** A document's or a graph's, in which to look for the files that it names. */
  text?: string;
  /** Set for a model that was chosen in the picker. */
  listed?: ListedModel;
  /** A vector file's. It is guessed from the shapes unless the user has said. */
  use?: VectorUse;
  shapes?: VectorPreview;
}

export type NewEntry = Omit<GivenEntry, "turn">;

export const getInputName = (input: FileOrUrl): string => (typeof input === "string" ? baseName(input) : input.name);

export const nameSeveral = ([first, ...others]: string[]): string =>
  others.length > 0 ? `${first} and ${counted(others.length, "other")}` : first;

/** Without its folder and extensions: a world file and an .aux.xml have their image's. */
export const getStem = (name: string): string =>
  baseName(name)
    .toLowerCase()
    .replace(/(\.\w+)?(\.aux\.xml|\.ovr|\.msk)$|\.\w+$/, "");

/** Whether a document links to a file of this name, and not to one whose name only ends so. */
export function mentions(text: string | undefined, name: string): boolean {
  const spellings = [baseName(name), encodeURI(baseName(name))];
  return spellings.some((spelling) => {
    const before = (text ?? "").split(spelling).slice(0, -1);
    return before.some((part) => /[\s"'/\\>]$/.test(part));
  });
}
