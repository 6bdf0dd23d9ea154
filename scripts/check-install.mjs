// Installs the package as a user would, outside the checkout and with nothing set, then maps the sample with it.
// The git route installs HEAD, so commit first. Usage: node scripts/check-install.mjs [tarball|git]
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const checkout = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "mlm-infer-install-"));
const CHIPS = "node_modules/mlm-infer/samples/chips";
const footprints = JSON.parse(readFileSync(join(checkout, "samples/buildings.geojson"))).features.length;

/** What `npm run` passes down from the checkout would hide a broken install. The way to the registry stays. */
function userEnvironment() {
  const keeps = (name) =>
    /^npm_config_(registry|userconfig|cache|cafile|.*proxy)$/i.test(name) ||
    !/^(npm_|ONNXRUNTIME_|NODE_PATH$)/i.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => keeps(name)));
  const folders = env.PATH.split(delimiter).filter((folder) => !folder.startsWith(checkout));
  return { ...env, PATH: folders.join(delimiter) };
}

function run(cwd, program, ...args) {
  return execFileSync(program, args, {
    cwd,
    env: userEnvironment(),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 900_000,
  });
}

function expectBuildings(how, count) {
  assert(
    Math.abs(count - footprints) <= footprints / 5,
    `${how} found ${count} of the sample's ${footprints} buildings`,
  );
  console.log(`ok: ${how} found ${count} buildings`);
}

const MAP_SAMPLE = `infer("buildings", "${CHIPS}").then(({ features }) => console.log(features.length));`;
const TYPED = `import { infer } from "mlm-infer";
export const kind: Promise<"FeatureCollection"> = infer("buildings", "chips").then((found) => found.type);
// @ts-expect-error An untyped import would let this through.
infer("buildings", "chips", { minArea: true });
`;

function install(route, spec) {
  const app = join(scratch, route);
  mkdirSync(app);
  const files = {
    "package.json": '{ "name": "app", "private": true }',
    "import.mjs": `import { infer } from "mlm-infer";\n${MAP_SAMPLE}`,
    "require.cjs": `const { infer } = require("mlm-infer");\n${MAP_SAMPLE}`,
    "typed.mts": TYPED,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(app, name), text);
  run(app, "npm", "install", spec);

  const map = JSON.parse(run(app, join(app, "node_modules/.bin/mlm-infer"), "buildings", CHIPS));
  expectBuildings(`the command from ${route}`, map.features.length);
  expectBuildings(`import from ${route}`, Number(run(app, process.execPath, "import.mjs")));
  const tsc = join(checkout, "node_modules/typescript/bin/tsc");
  run(app, process.execPath, tsc, "--noEmit", "--strict", "--module", "nodenext", "typed.mts");
  console.log(`ok: the import from ${route} is typed`);
  return app;
}

const ROUTES = {
  tarball() {
    const name = run(checkout, "npm", "pack", "--silent", "--pack-destination", scratch).trim().split("\n").at(-1);
    const app = install("tarball", join(scratch, name));
    expectBuildings("require", Number(run(app, process.execPath, "require.cjs")));
    for (const [format, bundle] of Object.entries({ esm: "out/bundle.mjs", cjs: "out/bundle.cjs" })) {
      buildSync({
        absWorkingDir: app,
        entryPoints: ["import.mjs"],
        outfile: bundle,
        bundle: true,
        platform: "node",
        format,
      });
      expectBuildings(`an esbuild ${format} bundle`, Number(run(app, process.execPath, bundle)));
    }
  },
  git() {
    install(
      "git",
      `git+${pathToFileURL(checkout).href.replace(/\/$/, "")}#${run(checkout, "git", "rev-parse", "HEAD").trim()}`,
    );
  },
};

try {
  for (const route of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROUTES)) ROUTES[route]();
} catch (error) {
  console.error([error.message, error.stdout].filter(Boolean).join("\n"));
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
