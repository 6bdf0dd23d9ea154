// Builds dist/. With --quick it leaves out the type declarations and the browser build.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildKernels } from "./build-kernels.mjs";

const quick = process.argv.includes("--quick");

rmSync("dist", { recursive: true, force: true });
await buildKernels();

// A few bundles start faster than many small modules, and every worker pays that cost again.
await build({
  entryPoints: { cli: "src/cli/main.ts", worker: "src/node/worker.ts" },
  outdir: "dist",
  chunkNames: "[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
chmodSync("dist/cli.js", 0o755);

if (!quick)
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--declaration", "--emitDeclarationOnly"], {
    stdio: "inherit",
  });
