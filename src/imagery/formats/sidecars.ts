import { InferError } from "../../errors.js";
import { isRemote, withSuffix } from "../../io/href.js";
import type { ByteSource, Io } from "../../io/io.js";
import { isRejected } from "../../io/status.js";
import { decodeText } from "../../io/text.js";
import { latin1, toDataView } from "./bytes.js";
import { damaged } from "./errors.js";

/** Not in tiff/, because an image of any format can have a TIFF sidecar. */
export const TIFF_SIGNATURE = /^(II[*+]\0|MM\0[*+])/;
/** An .aux.xml with histograms of hundreds of bands has a few megabytes. */
const MAX_SIDECAR_BYTES = 32 << 20;

/** An image's sidecar files. A name like `+.aux.xml` is appended to the image's; `.prj` replaces its extension. */
export interface Sidecars {
  /** The first of these that exists. */
  text(...names: string[]): Promise<{ href: string; text: string } | undefined>;
  openTiff(name: string): Promise<ByteSource | undefined>;
  /** What `openTiff` has found. The image's raster closes them. */
  readonly opened: ByteSource[];
}

/** An href without its query. */
export function stripUrlQuery(href: string): string {
  return isRemote(href) ? href.replace(/[?#].*/s, "") : href;
}

export function getFileExtension(href: string): string {
  const path = stripUrlQuery(href);
  const ending = path.slice(Math.max(0, path.lastIndexOf(".")));
  return /^\.[^/\\]*$/.test(ending) ? ending : "";
}

function toSidecarHref(href: string, name: string): string {
  if (name[0] === "+") return withSuffix(href, name.slice(1));
  const path = stripUrlQuery(href);
  return path.slice(0, path.length - getFileExtension(href).length) + name + href.slice(path.length);
}

/** For each listing, its entries in lower case, and the extensions among them. */
const indexes = new WeakMap<Set<string>, { entries: Map<string, string>; extensions: Set<string> }>();

function findListed(listing: Set<string>, href: string, name: string): string | undefined {
  let index = indexes.get(listing);
  if (!index) {
    const entries = new Map(Array.from(listing, (entry) => [entry.toLowerCase(), entry]));
    index = { entries, extensions: new Set(Array.from(entries.keys(), getFileExtension)) };
    indexes.set(listing, index);
  }
  if (!index.extensions.has(name.slice(name.lastIndexOf(".")))) return undefined;
  const wanted = toSidecarHref(href, name);
  return listing.has(wanted) ? wanted : index.entries.get(wanted.toLowerCase());
}

/** Some servers never answer 404, but send a page, an error message or the image itself. */
function isCatchAllReply(text: string): boolean {
  return text.includes("\0") || (/^[<{]/.test(text) && !/<(PAMDataset|GeodataXform)/.test(text));
}

export function createSidecars({ href, size }: ByteSource, io: Io, siblings: Set<string> | undefined): Sidecars {
  const remote = isRemote(href);
  const opened: ByteSource[] = [];

  function candidates(name: string): string[] {
    if (siblings) {
      const listed = findListed(siblings, href, name);
      return listed ? [listed] : [];
    }
    const spellings = [name, name.toUpperCase()].map((spelling) => toSidecarHref(href, spelling));
    // A file in memory takes no sidecars from the disk.
    const { blobs = {} } = io.access;
    if (Object.hasOwn(blobs, href)) return spellings.filter((own) => own in blobs);
    // Each guess costs a request, so on a server upper case is tried only for an upper-case extension.
    return !remote || /[A-Z]/.test(getFileExtension(href)) ? spellings : spellings.slice(0, 1);
  }

  async function first<T>(names: string[], get: (href: string) => Promise<T | undefined>): Promise<T | undefined> {
    for (const candidate of names.flatMap(candidates)) {
      try {
        const found = await get(candidate);
        if (found) return found;
      } catch (error) {
        // Unlistable buckets and presigned URLs answer 403 rather than 404.
        if (isRejected(error)) continue;
        // No real sidecar is over the limit, but the image itself may be.
        if (!(remote && error instanceof InferError && error.code === "limit")) throw error;
      }
    }
    return undefined;
  }

  return {
    opened,
    text: (...names) =>
      first(names, async (candidate) => {
        const bytes = await io.read(candidate, MAX_SIDECAR_BYTES);
        const text = bytes ? decodeText(bytes).trim() : "";
        return text === "" || (remote && isCatchAllReply(text)) ? undefined : { href: candidate, text };
      }),
    async openTiff(name) {
      const source = await first([name], (candidate) => io.open(candidate));
      if (!source) return undefined;
      opened.push(source);
      const valid = TIFF_SIGNATURE.test(latin1(toDataView(await source.read(0, 4)), 0, 4));
      if (!remote && !valid) throw damaged(source.href, "it is not a TIFF");
      if (valid && !(remote && source.size === size)) return source;
      // A catch-all reply, as above.
      await opened.pop()?.close();
      return undefined;
    },
  };
}
