// Reads what has to be read before an entry's role is known: a URL whose name does not tell, and a vector file's shapes.
import { throwIfAborted } from "../../errors.js";
import type { Options } from "../../options.js";
import { bindIo } from "../../run/platform.js";
import { webHost } from "../../web/host.js";
import { readVectors } from "../../web/page-calls.js";
import { toStateKey } from "../keys.js";
import { blame } from "../notices.js";
import { client } from "../runtime.js";
import type { GivenEntry } from "./entry.js";
import { identifyByContent } from "./kinds.js";
import { findRow } from "./list.js";
import type { GivenVector } from "./roles.js";
import { guessUse } from "./vectors.js";

/** The files that each entry's shapes were read from. A Shapefile's parts may come one after another. */
const readFrom = new WeakMap<GivenEntry, string>();

/** One that fails stays unread, and is tried again next time. */
export async function identifyUnread(entries: GivenEntry[], { header }: Options, signal: AbortSignal): Promise<void> {
  for (const entry of entries.filter(({ kind }) => kind === "unread")) {
    const url = String(entry.sources[0]);
    try {
      Object.assign(entry, await identifyByContent(url, bindIo({ host: webHost }, { header }, [url], { signal })));
    } catch (error) {
      throw blame(error, findRow(entry));
    }
  }
}

export async function readShapes(vectors: GivenVector[], { header }: Options, signal: AbortSignal): Promise<void> {
  for (const { entry, sources } of vectors) {
    const key = toStateKey(sources);
    if (readFrom.get(entry) === key) continue;
    entry.shapes = await readVectors(client, sources, { header, signal }).catch((error) => {
      throw blame(error, findRow(entry), "The vector file cannot be used");
    });
    throwIfAborted(signal);
    entry.use ??= guessUse(entry.name, entry.shapes);
    readFrom.set(entry, key);
  }
}
