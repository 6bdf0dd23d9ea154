// Builds dist/web: the library, its worker and runtime, and around them the page. `--serve` then shows the page.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { writeNamedModels } from "./web-models.mjs";

const OUT = "dist/web";
const { resolve } = createRequire(import.meta.url);

const page = {
  configFile: false,
  root: "src/demo",
  base: "./",
  logLevel: "warn",
  build: {
    outDir: `../../${OUT}`,
    emptyOutDir: false,
    target: "es2023",
    reportCompressedSize: false,
    chunkSizeWarningLimit: 800,
  },
  // These isolate the page, which gives WebAssembly its threads.
  preview: { headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" } },
  appType: "mpa",
};

/** Swaps one passage of a library, and fails if an update has changed it. */
function rewriting(filter, passage, replacement) {
  return {
    name: `rewrite ${filter}`,
    setup: (build) =>
      build.onLoad({ filter }, ({ path }) => {
        const source = readFileSync(path, "utf8");
        const contents = source.replace(passage, replacement);
        if (contents === source) throw new Error(`${path} no longer has ${passage}`);
        return { contents };
      }),
  };
}

// The worker is one file that names no other, so that any bundler can copy it as it is.
const selfContained = () => {
  const lerc = readFileSync(join(resolve("lerc"), "../lerc-wasm.wasm"), "base64");
  const openjpeg = readFileSync(resolve("@cornerstonejs/codec-openjpeg/decodewasm"), "base64");
  return [
    rewriting(
      /openjpegwasm_decode\.js$/,
      /require\("fs"\)(.*)require\("path"\)(.*)Module\["wasmBinary"\]/s,
      `{}$1{}$2Uint8Array.from(atob("${openjpeg}"),(letter)=>letter.charCodeAt(0))`,
    ),
    rewriting(
      /LercDecode\.es\.js$/,
      /await import\(\/\*webpackIgnore:true\*\/"module"\)(.*)new URL\("lerc-wasm\.wasm",import\.meta\.url\)\.href(.*)Module\(\{locateFile:e\}\)/s,
      `{}$1""$2Module({locateFile:()=>"data:application/wasm;base64,${lerc}"})`,
    ),
    // Zarr's chunks go to the decoder that TIFF's do, so this one would be 750 kB for nothing.
    rewriting(/zarrita[\\/]dist[\\/]src[\\/]codecs\.js$/, 'import("numcodecs/zstd")', "Promise.reject()"),
    // We hand the runtime its bytes, and it is never to import anything.
    rewriting(
      /ort\.webgpu\.bundle\.min\.mjs$/,
      /new URL\("ort-wasm[\w.-]+",import\.meta\.url\)|\bimport\((?:\/\*.*?\*\/|\s)*\w+\)|\w+\("node:os"\)/g,
      "({})",
    ),
  ];
};

// The HDF5 library would double the worker, for every page.
const withoutNetcdf4 = {
  name: "without NetCDF-4",
  setup: (build) =>
    build.onResolve({ filter: /\/netcdf\/netcdf-4\.js$/ }, () => ({ path: resolve("../src/web/netcdf-4.ts") })),
};

async function bundleLibrary() {
  const { metafile } = await esbuild.build({
    entryPoints: { "mlm-infer": "src/web/index.ts", "mlm-infer-worker": "src/web/worker.ts" },
    outdir: OUT,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2023",
    legalComments: "none",
    banner: {
      js: "/*! mlm-infer, Apache-2.0. The licences of what it bundles are in mlm-infer/dist/web/licences.txt. */",
    },
    metafile: true,
    logLevel: "warning",
    plugins: [...selfContained(), withoutNetcdf4],
  });
  return Object.keys(metafile.inputs);
}

async function bundlePage() {
  const { output } = await vite.build(page);
  // A font is no module, and is known by the file that it came from.
  return output.flatMap(
    ({ moduleIds, originalFileNames }) => moduleIds ?? originalFileNames.map((name) => join(page.root, name)),
  );
}

function copyFiles() {
  cpSync(resolve("onnxruntime-web/ort-wasm-simd-threaded.asyncify.wasm"), `${OUT}/mlm-infer-runtime.wasm`);
  for (const name of ["item.json", "model.onnx", "README.md"])
    cpSync(`models/buildings/${name}`, `${OUT}/sample/${name}`);
  cpSync("samples/chips", `${OUT}/sample/chips`, { recursive: true });
  const chips = readdirSync("samples/chips").map((name) => `chips/${name}`);
  writeFileSync(`${OUT}/sample/chips.json`, JSON.stringify(chips));
}

const readText = (path) => readFileSync(path, "utf8");

/** The texts for packages that ship no licence file. */
const MISSING_LICENCES = {
  "onnxruntime-web": () => [readText("scripts/licences/onnxruntime-web.txt")],
  saxes: () => [readText("scripts/licences/saxes.txt")],
  pmtiles: () => [readText("scripts/licences/pmtiles.txt")],
  // The wrapper's own notice is in its source, and the code that it compiles is OpenJPEG's.
  "@cornerstonejs/codec-openjpeg": () => [
    readText("scripts/licences/onnxruntime-web.txt").replace(/^Copyright .*/m, "Copyright (c) Chris Hafey."),
    readText("scripts/licences/openjpeg.txt"),
  ],
  // It names an author, and no copyright holder.
  "onnx-buf": (_, { author }) => [
    readText("scripts/licences/onnxruntime-web.txt").replace(/^Copyright .*/m, `By ${author.name}.`),
  ],
  // Its BSD part is one file, which starts with that licence.
  "@bufbuild/protobuf": (folder) => [
    readText("LICENSE"),
    /^(\/\/.*\n)+/.exec(readText(join(folder, "dist/esm/wire/varint.js")))[0],
  ],
};

function licenceOf(folder) {
  const manifest = JSON.parse(readText(join(folder, "package.json")));
  const { name, version, license } = manifest;
  const own = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const standIn = license === "Apache-2.0" ? () => [readText("LICENSE")] : MISSING_LICENCES[name];
  const texts = own.length > 0 ? own.map((file) => readText(join(folder, file))) : standIn?.(folder, manifest);
  if (!texts) throw new Error(`${name} is bundled, and has no licence file. Add it to MISSING_LICENCES.`);
  return [`==== ${name} ${version} (${license}) ====`, ...texts].join("\n\n");
}

export function writeLicences(modules, folder = OUT) {
  const folders = modules.flatMap(
    (id) => /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"))?.[0] ?? [],
  );
  const texts = new Set([...new Set(folders)].map(licenceOf));
  writeFileSync(`${folder}/licences.txt`, [licenceOf("."), ...[...texts].sort()].join("\n\n"));
}

export async function buildWeb() {
  rmSync(OUT, { recursive: true, force: true });
  const modules = await Promise.all([bundleLibrary(), bundlePage()]);
  copyFiles();
  writeNamedModels(OUT);
  writeLicences(modules.flat());
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  // The command lists the named models.
  if (!existsSync("dist/cli.js"))
    execFileSync(process.execPath, ["scripts/build.mjs", "--quick"], { stdio: "inherit" });
  await (await import("./build-kernels.mjs")).buildKernels();
  (await import("./stamp-rewriter.mjs")).stampRewriter();
  await buildWeb();
  if (process.argv.includes("--serve")) (await vite.preview({ ...page, logLevel: "info" })).printUrls();
}
