import { InferError } from "../errors.js";
import { getPort } from "./href.js";
import type { HostFiles, IoAccess } from "./io.js";

/** An entry without a port allows every port of that host. */
export function isHostAllowed(url: URL, { allowHosts }: IoAccess): boolean {
  if (!allowHosts) return true;
  const port = getPort(url);
  const names = [url.hostname, `${url.hostname}:${port}`];
  return allowHosts.some((entry) => names.includes(entry.toLowerCase()));
}

export function checkHost(url: URL, access: IoAccess): void {
  if (isHostAllowed(url, access)) return;
  throw new InferError("forbidden", `${url.host} is not among the allowed hosts.`, {
    hint: "Add it with --allow-host, or the option allowHosts.",
  });
}

/** A staging folder, in which the service also keeps its clients' uploads and results. */
const STAGING = /(^|[\\/])\.mlm-infer-/;

/** Restricts `files` to `folders`, with symlinks resolved. The error is the same whether or not the file exists. */
export function restrictFiles(files: HostFiles, folders: string[]): HostFiles {
  let roots: Promise<string[]> | undefined;

  async function realPath(path: string): Promise<string> {
    roots ??= Promise.all(folders.map((folder) => files.realPath(folder)));
    const real = await files.realPath(path);
    if ((await roots).some((root) => isWithin(real, root) && !STAGING.test(real.slice(root.length)))) return real;
    throw new InferError("forbidden", `${path} is outside the folders that may be read.`, {
      hint: "Add its folder with --allow-dir, or the option allowDirs.",
    });
  }

  return {
    realPath,
    async open(path) {
      // Opens the resolved path, which is the one that was checked.
      const source = await files.open(await realPath(path));
      return source && { ...source, href: path };
    },
    async list(path) {
      await realPath(path);
      const found = await files.list(path);
      for (const file of found ?? []) await realPath(file);
      return found;
    },
  };
}

function isWithin(path: string, root: string): boolean {
  const separator = root.startsWith("/") ? "/" : "\\";
  return path === root || path.startsWith(root.endsWith(separator) ? root : root + separator);
}
