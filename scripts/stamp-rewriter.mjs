// Hashes the code that rewrites a graph and tries it, so that any change to it outdates the graphs in every cache.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const ENTRIES = ["src/run/rewrite/serve.ts", "src/engine/session.ts"];
const TARGET = "src/run/rewrite/version.generated.ts";
/** Static and lazy imports of our own modules, but not those of types. */
const IMPORT = /^(?:import|export) (?!type )[^;"]*"(\.[^"]+)\.js"|import\("(\.[^"]+)\.js"\)/gm;

export function stampRewriter() {
  const hash = createHash("sha256");
  const files = new Set(ENTRIES.map((entry) => join(entry)));
  for (const file of files) {
    const source = readFileSync(file, "utf8");
    hash.update(source);
    for (const [, eager, lazy] of source.matchAll(IMPORT)) files.add(join(dirname(file), `${eager ?? lazy}.ts`));
  }
  const text = `export const REWRITER_VERSION: string = "${hash.digest("hex")}";\n`;
  // To write it needlessly would make a watcher build again.
  if (!existsSync(TARGET) || readFileSync(TARGET, "utf8") !== text) writeFileSync(TARGET, text);
}
