// A page's files as a virtual file system, in which sidecars and relative links resolve as on a disk.
import { InferError } from "../errors.js";
import { hasImageryName, isAuxiliaryFile } from "../imagery/file-kinds.js";
import type { Blobs, UserInput } from "../run/platform.js";

/** Marks a virtual path, which would otherwise be taken for a URL relative to the page. */
export const VIRTUAL_PREFIX = "held:";

/** Adds a file at its path, or in a numbered folder when the path is taken. */
function mount(blob: Blob, unnamed: string, blobs: Blobs): { path: string; top: string } {
  const own = (blob instanceof File && blob.name.replace(/^\/+/, "")) || unnamed;
  let folder = "";
  for (let number = 2; Object.hasOwn(blobs, folder + own); number++) folder = `(${number})/`;
  blobs[folder + own] = blob;
  return { path: folder + own, top: folder + own.split("/")[0] };
}

/**
 * Each loose file is an argument, and so is each folder. Sidecars and the files that options have `named` are only
 * found there, since a model of several dates takes one argument for each.
 */
export function mountImagery(given: UserInput[], named: string[] = []): { inputs: UserInput[]; blobs: Blobs } {
  const blobs: Blobs = {};
  const tops = new Set<string>();
  const aside = new Set<UserInput>(named);
  const inputs = given.flat().flatMap((input: UserInput): UserInput[] => {
    if (!(input instanceof Blob)) return [input];
    const { path, top } = mount(input, "imagery", blobs);
    if (path === top && isAuxiliaryFile(path) && !hasImageryName(path)) aside.add(VIRTUAL_PREFIX + top);
    return tops.size < tops.add(top).size ? [VIRTUAL_PREFIX + top] : [];
  });
  const images = inputs.filter((input) => !aside.has(input));
  return { inputs: images.length > 0 ? images : inputs, blobs };
}

/** An item may come with the files that it links to. Without an item, the bare ONNX file is the model. */
export function mountItem(given: UserInput): { inputs: UserInput[]; blobs: Blobs } {
  const blobs: Blobs = {};
  const parts: UserInput[] = [given].flat();
  const paths = parts.filter((part) => part instanceof Blob).map((blob) => mount(blob, "model", blobs).path);
  const candidates = [
    parts.filter((part) => !(part instanceof Blob)),
    ...[/(^|[/._-])item\.(json|ya?ml)$/i, /\.(json|ya?ml)$/i, /\.onnx$/i, /./].map((pattern) =>
      paths.filter((path) => pattern.test(path)).map((path) => VIRTUAL_PREFIX + path),
    ),
  ].find(({ length }) => length > 0);
  if (candidates?.length === 1) return { inputs: candidates, blobs };
  const names = paths.slice(0, 5).join(", ");
  const found = `${candidates?.length ?? 0}${names && ` in ${names}`}`;
  throw new InferError("item", `Expected one item or ONNX file, and found ${found}.`, {
    hint: "Give one item, with the files that it links to.",
  });
}
