import { InferError, throwIfAborted } from "../errors.js";
import { memorySource, tooLarge } from "./bytes.js";
import { isRemote, redact } from "./href.js";
import type { Access, ByteSource, Host, Io } from "./io.js";

export function createIo(host: Host, access: Access, signal?: AbortSignal): Io {
  const blobs = access.blobs ?? {};
  async function request(url: string, headers?: Record<string, string>) {
    if (access.offline) throw new InferError("network", `${redact(url)} is remote, and this run is offline.`);
    return host.fetch(url, { headers, signal });
  }
  async function open(href: string): Promise<ByteSource | undefined> {
    throwIfAborted(signal);
    if (Object.hasOwn(blobs, href)) return memorySource(href, blobs[href]);
    if (!isRemote(href)) return host.files?.open(href);
    const response = await request(href);
    return response.ok ? memorySource(href, new Uint8Array(await response.arrayBuffer())) : undefined;
  }
  return {
    codecs: host.codecs,
    access,
    signal,
    open,
    request,
    async read(href, limit) {
      const source = await open(href);
      try {
        if (source && source.size > limit) throw tooLarge(href, limit);
        return await source?.read(0, source.size);
      } finally {
        await source?.close();
      }
    },
    async list(href) {
      if (isRemote(href)) return undefined;
      const found = Object.keys(blobs).filter((key) => key.startsWith(`${href}/`));
      return found.length > 0 ? found.sort() : host.files?.list(href);
    },
  };
}
