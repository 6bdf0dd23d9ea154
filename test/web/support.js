import { execFileSync } from "node:child_process";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { areaPaths, FillRule, intersect, union } from "clipper2-ts";
import { chromium } from "playwright-core";
import { program } from "../support/needs.js";
import { CLI, ROOT } from "../support/run.js";

export const CHROMIUM = program("chromium");

const QUIET = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Whatever a test lets through, no name leads off this machine.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

/** With `webgpu` it has an adapter, which is SwiftShader. */
export function launch({ webgpu = false } = {}) {
  return chromium.launch({ executablePath: CHROMIUM, args: [...QUIET, ...(webgpu ? ["--enable-unsafe-webgpu"] : [])] });
}

/** The plainest static host: no ranges, and no type for .wasm. `folders` are by the start of their URLs' paths. */
export async function serveFolders(folders, { isolated = true } = {}) {
  const asked = [];
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, "http://host").pathname).replace(/\/$/, "/index.html");
    asked.push(path);
    const start = Object.keys(folders).findLast((each) => path.startsWith(each));
    const file = start && join(folders[start], path.slice(start.length));
    if (!file || !statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    response.writeHead(200, {
      "content-type": TYPES[extname(file)] ?? "application/octet-stream",
      ...(isolated && ISOLATION),
    });
    createReadStream(file).pipe(response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${server.address().port}`, asked, close: () => server.close().closeAllConnections() };
}

/** Opens a page. `faults` gathers its console errors, and its requests to other `origins` than these, which are not sent. */
export async function visitPage(browser, url, { origins = [], ...settings } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    reducedMotion: "reduce",
    ...settings,
  });
  context.setDefaultTimeout(100_000);
  const faults = [];
  await context.route(
    ({ origin }) => ![new URL(url).origin, ...origins].includes(origin),
    (route) => {
      faults.push(`request to ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("weberror", (event) => faults.push(event.error().message));
  const page = await context.newPage();
  await page.goto(url);
  return { page, faults };
}

/** Drops files and folders as a desktop does. */
export async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 200, y: 30, data });
}

/** Waits for the status line to match, and fails at once with the page's error if it shows one instead. */
export async function waitForText(page, pattern, id = "status") {
  const error = page.getByRole("alert");
  await page.locator(`#${id}`, { hasText: pattern }).or(error).first().waitFor();
  if (await error.isVisible()) throw new Error(await error.innerText());
}

export async function download(page) {
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: /^Download [\d,]+ feature/ }).click(),
  ]);
  return JSON.parse(readFileSync(await saved.path(), "utf8"));
}

export function runCliSync(...args) {
  const printed = execFileSync(process.execPath, [CLI, ...args, "--quiet"], {
    cwd: ROOT,
    maxBuffer: 1 << 28,
    stdio: "pipe",
  });
  return JSON.parse(printed);
}

/** The area that two collections share, over the area that either covers. */
export function areaIou(...collections) {
  const [a, b] = collections.map(({ features }) =>
    union(
      features.flatMap(({ geometry: { type, coordinates } }) =>
        (type === "Polygon" ? coordinates : coordinates.flat()).map(toPath),
      ),
      FillRule.NonZero,
    ),
  );
  return areaPaths(intersect(a, b, FillRule.NonZero)) / areaPaths(union(a, b, FillRule.NonZero));

  function toPath(ring) {
    const [x0, y0] = [collections[0].features[0].geometry.coordinates].flat(4);
    return ring.map(([x, y]) => ({ x: Math.round((x - x0) * 1e8), y: Math.round((y - y0) * 1e8) }));
  }
}
