// Downloads each public model, checks it against its item, and maps some imagery with it. It needs the internet and
// a build. It prints what an item lacks to be pinned, leaves a picture of each result, and exits with 1 if any fails.
//
//   node scripts/try-models.mjs [--out FOLDER] [--imagery FILE]... [--features FILE] [NAME or item]...
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const SAMPLE = fileURLToPath(new URL("../samples/chips", import.meta.url));
const FOOTPRINTS = fileURLToPath(new URL("../samples/buildings.geojson", import.meta.url));

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { out: { type: "string" }, imagery: { type: "string", multiple: true }, features: { type: "string" } },
});
const out = flags.out ?? mkdtempSync(join(tmpdir(), "mlm-infer-tried-"));

/** What a command reports as JSON, or undefined if it reports nothing. Its warnings and errors go to the terminal. */
function ask(args, cache) {
  const env = { ...process.env, MLM_INFER_CACHE: cache };
  const stdio = ["ignore", "pipe", "inherit"];
  const { stdout } = spawnSync(process.execPath, [CLI, ...args, "--json"], { env, stdio, encoding: "utf8" });
  return stdout ? JSON.parse(stdout) : undefined;
}

function printPins(cache) {
  for (const { href, sha256, size } of ask(["models"], cache).cache.files) {
    console.log(`  ${href}\n    "file:checksum": "1220${sha256}",\n    "file:size": ${size}`);
  }
}

/** Whether the model can be fetched and run. */
function tryModel(item, cache) {
  const diagnosis = ask(["check", item], cache);
  for (const { level, message } of diagnosis?.problems ?? []) console.log(`  ${level}: ${message}`);
  printPins(cache);
  if (!diagnosis?.runnable) return false;
  if (!flags.imagery && (diagnosis.bands.join() !== "red,green,blue" || diagnosis.dates > 1)) {
    console.log("  Tried on a blank tile only. The sample lacks its bands or its dates: give some --imagery.");
    return true;
  }
  const picture = join(out, `${diagnosis.id}.png`);
  const features = flags.features ?? (diagnosis.plan.join().includes("prompted by") && FOOTPRINTS);
  const report = ask(
    ["run", item, ...(flags.imagery ?? [SAMPLE]), ...(features ? ["--features", features] : []), "-o", picture],
    cache,
  );
  if (report) console.log(`  Features: ${report.features}. Look at ${picture}`);
  return report !== undefined;
}

const listPublicModels = () => ask(["models"], out).models.flatMap(({ use, remote }) => (remote ? use : []));

mkdirSync(out, { recursive: true });
const items = positionals.length > 0 ? positionals : listPublicModels();
const failed = [];
for (const item of items) {
  console.log(item);
  // An empty cache, so that the link itself is tried.
  const cache = mkdtempSync(join(tmpdir(), "mlm-infer-cache-"));
  try {
    if (!tryModel(item, cache)) failed.push(item);
  } finally {
    rmSync(cache, { recursive: true, force: true });
  }
}
console.log(
  `\n${items.length - failed.length} of ${items.length} ran.${failed.map((item) => `\nFailed: ${item}`).join("")}`,
);
process.exitCode = failed.length > 0 ? 1 : 0;
