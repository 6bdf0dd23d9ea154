/** The kinds of imagery argument. */

import { mapConcurrently } from "../../base/lists.js";
import { redact } from "../../io/href.js";
import { describeFile, type ImageryContext } from "../chips/image-file.js";
import { isAuxiliaryFile } from "../file-kinds.js";
import { findInDocument } from "./document.js";
import { type FoundImagery, type ImageryFinder, listFoundFiles } from "./finder.js";
import { findInFolder } from "./folder.js";
import { findInTemplate } from "./tiles.js";

/** The first finder that recognizes an argument takes it. Any other is one raster: a path, a URL or a blob. */
const FINDERS: ImageryFinder[] = [findInTemplate, findInFolder, findInDocument];

/** In the arguments' order. */
export async function findImagery(hrefs: string[], context: ImageryContext): Promise<FoundImagery[]> {
  const isAllAuxiliary = hrefs.every(isAuxiliaryFile);
  const found = await mapConcurrently([...new Set(hrefs)], async (href) => {
    // A shell expands chips/* to the sidecars too.
    const isSidecar = !isAllAuxiliary && isAuxiliaryFile(href);
    const entries = (await (isSidecar ? findInFolder : findInArgument)(href, context)) ?? [];
    const argument = redact(href);
    for (const file of entries.flatMap(listFoundFiles)) file.argument = argument;
    return entries;
  });
  return found.flat();
}

async function findInArgument(href: string, context: ImageryContext): Promise<FoundImagery[]> {
  for (const find of FINDERS) {
    const opened = await find(href, context);
    if (opened) return opened;
  }
  return [await describeFile(href, context)];
}
