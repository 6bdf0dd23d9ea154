import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { isUrl } from "../../io/href.js";
import type { ItemDestination } from "../../publish/init/make-item.js";
import { isStream } from "./paths.js";

/** Where an item is written, and how it links to other files. On standard output, that is the working folder. */
export function locateItem(output: string): ItemDestination {
  const href = resolve(isStream(output) ? "item.json" : output);
  function linkTo(target: string): string {
    if (isUrl(target)) return target;
    const path = relative(dirname(href), target);
    // On Windows there is no relative path between drives.
    return isAbsolute(path) ? path : path.split(sep).join("/") || ".";
  }
  return { href, linkTo };
}
