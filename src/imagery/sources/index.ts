/** The kinds of imagery argument. */

import { redact } from "../../assets/href.js";
import { mapFew } from "../../base/lists.js";
import { type Context, describeFile } from "../chips/image-file.js";
import { isClutter } from "./clutter.js";
import { openDocument } from "./document.js";
import { openFolder } from "./folder.js";
import { type Found, listFiles, type Source } from "./source.js";
import { openTemplate } from "./tiles.js";

/** The first finder that recognizes an argument takes it. Any other is one raster: a path, a URL or a blob. */
const SOURCES: Source[] = [openTemplate, openFolder, openDocument];

/** In the arguments' order. */
export async function openSources(hrefs: string[], context: Context): Promise<Found[]> {
  const isAllClutter = hrefs.every(isClutter);
  const found = await mapFew([...new Set(hrefs)], async (href) => {
    // A shell expands chips/* to the sidecars too.
    const isSidecar = !isAllClutter && isClutter(href);
    const entries = (await (isSidecar ? openFolder : openSource)(href, context)) ?? [];
    const argument = redact(href);
    for (const file of entries.flatMap(listFiles)) file.argument = argument;
    return entries;
  });
  return found.flat();
}

async function openSource(href: string, context: Context): Promise<Found[]> {
  for (const source of SOURCES) {
    const opened = await source(href, context);
    if (opened) return opened;
  }
  return [await describeFile(href, context)];
}
