// A page's files as a virtual file system, in which sidecars and relative links resolve as on a disk.
import { InferError } from "../errors.js";
import type { Blobs, Input } from "../run/platform.js";

/** Marks a virtual path, which would otherwise be taken for a URL relative to the page. */
export const HELD = "held:";

/** Adds a file at its path, or in a numbered folder when the path is taken. */
function hold(blob: Blob, unnamed: string, blobs: Blobs): { path: string; top: string } {
  const own = (blob instanceof File && blob.name.replace(/^\/+/, "")) || unnamed;
  let folder = "";
  for (let number = 2; Object.hasOwn(blobs, folder + own); number++) folder = `(${number})/`;
  blobs[folder + own] = blob;
  return { path: folder + own, top: folder + own.split("/")[0] };
}

/** Each loose file is an argument, and so is each folder. */
export function holdImagery(given: Input[]): { inputs: Input[]; blobs: Blobs } {
  const blobs: Blobs = {};
  const tops = new Set<string>();
  const inputs = given.flat().flatMap((input: Input): Input[] => {
    if (!(input instanceof Blob)) return [input];
    const { top } = hold(input, "imagery", blobs);
    return tops.size < tops.add(top).size ? [HELD + top] : [];
  });
  return { inputs, blobs };
}

/** An item may come with the files that it links to. Without an item, the bare ONNX file is the model. */
export function holdItem(given: Input): { input: Input; blobs: Blobs } {
  const blobs: Blobs = {};
  const parts: Input[] = [given].flat();
  const paths = parts.filter((part) => part instanceof Blob).map((blob) => hold(blob, "model", blobs).path);
  const candidates = [
    parts.filter((part) => !(part instanceof Blob)),
    ...[/(^|[/._-])item\.(json|ya?ml)$/i, /\.(json|ya?ml)$/i, /\.onnx$/i, /./].map((pattern) =>
      paths.filter((path) => pattern.test(path)).map((path) => HELD + path),
    ),
  ].find(({ length }) => length > 0);
  if (candidates?.length === 1) return { input: candidates[0], blobs };
  const names = paths.slice(0, 5).join(", ");
  throw new InferError(
    "item",
    `Expected one item or ONNX file, and found ${candidates?.length ?? 0}${names && ` in ${names}`}.`,
    {
      hint: "Give one item, with the files that it links to.",
    },
  );
}
