import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { external } from "../scripts/external.mjs";

/**
 * Node 20 cannot import TypeScript, so a script that uses src/ is bundled first. Gives the bundle's URL.
 * It is split as the command is: in one file, top-level constants become variables, which V8 does not fold.
 */
export async function bundle(entry) {
  const { output } = await build({
    input: fileURLToPath(entry),
    platform: "node",
    external,
    checks: { ineffectiveDynamicImport: false },
    write: false,
  });
  const folder = new URL(".build/", entry);
  mkdirSync(folder, { recursive: true });
  for (const { fileName, code } of output) {
    // Another run may be reading the bundle.
    const draft = new URL(`${fileName}.${process.pid}`, folder);
    writeFileSync(draft, code);
    renameSync(draft, new URL(fileName, folder));
  }
  return new URL(output[0].fileName, folder);
}
