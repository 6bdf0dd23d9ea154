// Builds dist/. With --quick it leaves out the type declarations and the browser build.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildKernels } from "./build-kernels.mjs";

const quick = process.argv.includes("--quick");

rmSync("dist", { recursive: true, force: true });
await buildKernels();

const forNode = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
};

// A few bundles start faster than many small modules, and every worker pays that cost again.
await build({
  ...forNode,
  entryPoints: { cli: "src/cli/main.ts", worker: "src/node/worker.ts", "mlm-infer-backend": "src/node/backend.ts" },
  chunkNames: "[name]-[hash]",
  splitting: true,
  format: "esm",
});
// The library is one small file with no dependencies, which an application can bundle.
await build({ ...forNode, entryPoints: ["src/index.ts"], format: "esm" });
await build({
  ...forNode,
  entryPoints: ["src/index.ts"],
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  define: { "import.meta.url": '""' },
});
chmodSync("dist/cli.js", 0o755);

if (!quick) await (await import("./build-web.mjs")).buildWeb();
if (!quick)
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--emitDeclarationOnly"], {
    stdio: "inherit",
  });
