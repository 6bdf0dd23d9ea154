import { renameSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Node 20 cannot import TypeScript, so a script that uses src/ is bundled first. Gives the bundle's URL. */
export async function bundle(entry) {
  const url = new URL(`.build/${entry.pathname.split("/").at(-1)}`, entry);
  // Another run may be reading the bundle.
  const draft = `${fileURLToPath(url)}.${process.pid}`;
  await build({
    entryPoints: [fileURLToPath(entry)],
    outfile: draft,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "esm",
    packages: "external",
    logLevel: "warning",
  });
  renameSync(draft, url);
  return url;
}
