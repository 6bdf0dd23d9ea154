import { throwIfAborted } from "../errors.js";
import { restrictFiles } from "./allow-lists.js";
import { createMemorySource, tooLargeError, withSource } from "./bytes.js";
import { isUrl } from "./href.js";
import type { RetryPolicy } from "./http.js";
import type { ByteSource, Host, Io, IoAccess } from "./io.js";

/** The HTTP code is loaded lazily. */
export function createIo(host: Host, access: IoAccess, signal?: AbortSignal, retry?: RetryPolicy): Io {
  const files = host.files && access.allowDirs ? restrictFiles(host.files, access.allowDirs) : host.files;
  const blobs = access.blobs ?? {};
  const isFetched = (href: string) => isUrl(href) && !Object.hasOwn(blobs, href);
  let request: Promise<Io["request"]> | undefined;

  async function openLocal(href: string): Promise<ByteSource | undefined> {
    throwIfAborted(signal);
    if (!Object.hasOwn(blobs, href)) return files?.open(href);
    return createMemorySource(href, blobs[href], access.blobVersions?.[href]);
  }

  const io: Io = {
    codecs: host.codecs,
    openSqlite: host.openSqlite,
    readStdin: host.readStdin,
    access,
    signal,
    async open(href) {
      return isFetched(href) ? (await import("./range-reader.js")).openRemote(href, io) : openLocal(href);
    },
    async read(href, limit) {
      if (isFetched(href)) return (await import("./download.js")).readWhole(href, io, limit);
      return withSource(await openLocal(href), async (source) => {
        if (source.size > limit) throw tooLargeError(href, limit);
        return source.read(0, source.size);
      });
    },
    async list(href) {
      throwIfAborted(signal);
      if (Object.hasOwn(blobs, href)) return undefined;
      const folder = href.endsWith("/") ? href : `${href}/`;
      const keys = Object.keys(blobs).filter((key) => key.startsWith(folder));
      if (keys.length > 0) return keys.filter((key) => !key.includes("/.", folder.length - 1)).sort();
      return isUrl(href) ? undefined : files?.list(href);
    },
    async request(url, headers, body) {
      request ??= import("./http.js").then(({ createRequest }) => createRequest(host, access, signal, retry));
      return (await request)(url, headers, body);
    },
  };
  return io;
}
