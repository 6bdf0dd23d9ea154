// The worker's steps for the page, in a browser with no page.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll } from "vitest";
import { makeSharedFolder } from "../support/folders.js";
import { ROOT } from "../support/run.js";
import { launch, serveFolders, visitPage } from "./support.js";

/** What a script in the browser finds as `web`. */
const ENTRY = `
import { createWebClient } from "./src/web/client.ts";
import { beginImagery, readVectors, receiveResults } from "./src/web/page-calls.ts";

const client = createWebClient({ worker: () => "mlm-infer-worker.js", wasm: () => "mlm-infer-runtime.wasm" });
const pick = (...paths) =>
  Promise.all(paths.map(async (path) => new File([await (await fetch("/files/" + path)).blob()], path.split("/").pop())));

async function begin(item, imagery, options) {
  const opened = await client.open(typeof item === "string" ? "/files/" + item + "/item.json" : item, { provider: "cpu" });
  return opened.beginRun(imagery, options);
}

async function collect(call) {
  const results = [];
  for await (const result of receiveResults(call)) results.push(result);
  return results;
}

/** The RGBA that a step draws at a longitude and a latitude. */
async function probe(draw, [lon, lat], z, ...rest) {
  const side = 256;
  const shares = [lon / 360 + 0.5, 0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI)];
  const [x, y] = shares.map((share) => Math.floor(share * side * 2 ** z));
  const { rgba } = await draw({ z, x: Math.floor(x / side), y: Math.floor(y / side), side }, ...rest);
  const at = 4 * ((y % side) * side + (x % side));
  return [...rgba.subarray(at, at + 4)];
}

async function save(call) {
  const [{ name, blob }] = await call.steps.saveRaster();
  const reader = new FileReader();
  await new Promise((onload) => Object.assign(reader, { onload }).readAsDataURL(blob));
  return { name, base64: reader.result.split(",")[1] };
}

globalThis.web = { client, beginImagery, readVectors, receiveResults, pick, begin, collect, probe, save };
`;

/** For a suite. The browser has `folder` at /files/, and `faults` are its errors and requests to other origins. */
export function openSteps() {
  const folder = makeSharedFolder();
  let [browser, server, visit] = [];

  beforeAll(async () => {
    const stdin = { contents: ENTRY, resolveDir: ROOT };
    buildSync({ stdin, bundle: true, format: "esm", outfile: join(folder, "steps.js") });
    const html = '<base href="/"><link rel="icon" href="data:,"><script type="module" src="/files/steps.js"></script>';
    writeFileSync(join(folder, "index.html"), html);
    [browser, server] = await Promise.all([launch(), serveFolders({ "/": join(ROOT, "dist/web"), "/files/": folder })]);
    visit = await visitPage(browser, `${server.url}/files/`);
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  return { folder, evaluate: (script, argument) => visit.page.evaluate(script, argument), faults: () => visit.faults };
}
