// Drives the page as a person would, on a desktop and on a phone.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { ROOT } from "../../support/run.js";
import { sendFile, serve } from "../../support/servers.js";
import { CHROMIUM, drop, launch, serveFolders, visitPage, waitForText } from "../support.js";

export const SCREENS = {
  desktop: { viewport: { width: 1280, height: 800 } },
  phone: { viewport: { width: 360, height: 740 }, hasTouch: true },
};

/** Defines a suite for each screen. `define` gets the function that opens the page, which fails on a console error. */
export function describeOnScreens(title, define) {
  describe.skipIf(!CHROMIUM).each(Object.keys(SCREENS))(`${title}, on a %s`, (screen) => {
    let browser;
    let host;
    let visited;
    beforeAll(async () => {
      host = await serveFolders({ "/": join(ROOT, "dist/web") });
      browser = await launch();
    });
    afterEach(async () => {
      const { page, faults, tolerated } = visited;
      const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      await page.context().close();
      expect(faults.filter((fault) => !tolerated?.test(fault))).toEqual([]);
      expect(overflow).toBeLessThanOrEqual(0);
    });
    afterAll(async () => {
      await browser?.close();
      host?.close();
    });
    define(async ({ url = `${host.url}/`, origins, tolerated } = {}) => {
      visited = { ...(await visitPage(browser, url, { ...SCREENS[screen], origins })), tolerated };
      visited.page.context().setDefaultTimeout(40_000);
      return Object.assign(visited.page, { screen, faults: visited.faults });
    });
  });
}

/** Saves a picture of a state, for a person to look at, if MLM_INFER_SCREENSHOTS names a folder. */
export async function look(page, state) {
  const folder = process.env.MLM_INFER_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.waitForTimeout(1200);
  await page.screenshot({ path: join(folder, `${state}-${page.screen}.png`) });
}

export const button = (page, name) => page.getByRole("button", { name, exact: typeof name === "string" });
export const getFocus = (page) => page.evaluate(() => document.activeElement.id);
export const listGiven = async (page) =>
  (await page.locator("#given li > div").all()).reduce(async (before, row) => {
    const [name, note] = await row.locator("b, span").allTextContents();
    return { ...(await before), [name]: note };
  }, {});

/** Waits until the page has dealt with all that it was given. */
export async function settle(page, ...listed) {
  for (const name of listed) await button(page, `Remove ${name}`).waitFor({ state: "attached" });
  await page.locator("#progress").waitFor({ state: "hidden" });
}

/** Drops files of a folder, and waits for the outcome, good or bad. */
export async function give(page, folder, ...names) {
  const before = await page.evaluateHandle(() => document.querySelector("#given li:last-child"));
  await drop(page, ...names.map((name) => join(folder, name)));
  await page.waitForFunction((row) => document.querySelector("#given li:last-child") !== row, before);
  await settle(page);
}

export async function paste(page, ...urls) {
  await page.fill("#urls", urls.join(" "));
  await page.press("#urls", "Enter");
  await settle(page, new URL(urls[0]).pathname.split("/").at(-1));
}

export async function save(page, name = /^Download [\d,]+ feature/) {
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  const path = await saved.path();
  return { name: saved.suggestedFilename(), path, text: readFileSync(path, "utf8") };
}

export const saveFeatures = async (page) => JSON.parse((await save(page)).text).features;

export async function runOnly(page) {
  await button(page, "Run").click();
  await waitForText(page, /^(Found|Done)/);
}

export const run = (page) => runOnly(page).then(() => saveFeatures(page));

export const readError = (page) => page.getByRole("alert").innerText();

/** Where a place in square imagery is on the screen, given from 0 to 1, while the map is as it was fitted. */
export async function toScreen(page, across, down) {
  await page.evaluate(() => scrollTo(0, 0));
  const { x, y, width, height } = await page.locator("#map").boundingBox();
  const room = width - (width >= 800 ? 274 : 0);
  const side = Math.min(room, height) - 28;
  return [x + room / 2 + (across - 0.5) * side, y + height / 2 + (down - 0.5) * side];
}

export async function tapMap(page, across, down) {
  const point = await toScreen(page, across, down);
  await (page.screen === "phone" ? page.touchscreen.tap(...point) : page.mouse.click(...point));
}

/** The red, green and blue of each pixel in a short row around a place. */
export async function readColours(page, across, down, width = 1) {
  const [x, y] = await toScreen(page, across, down);
  const shot = await page.screenshot({
    clip: { x: Math.round(x - (width - 1) / 2), y: Math.round(y), width, height: 1 },
  });
  const bytes = await sharp(shot).removeAlpha().raw().toBuffer();
  return Array.from({ length: width }, (_, i) => [...bytes.subarray(3 * i, 3 * i + 3)]);
}

/** Whether a person sees it as the page stands: all of it on the screen, and nothing over it. */
export const isInView = (locator) =>
  locator.evaluate((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint((left + right) / 2, y)));
  });

/** A host that allows CORS. While `gate.holds(name, first byte)` a request waits, and while `gate.isDown` it fails. */
export async function serveGated(files) {
  const gate = { holds: () => false, isDown: false, waiting: [] };
  const server = await serve((request, response) => {
    response.setHeader("access-control-allow-origin", "*");
    response.setHeader("access-control-allow-headers", "*");
    response.setHeader("access-control-expose-headers", "*");
    response.setHeader("cache-control", "no-store");
    const name = request.url.slice(1);
    if (request.method === "OPTIONS") return response.end();
    if (gate.isDown) return response.writeHead(503, { "retry-after": "0" }).end();
    if (!files[name]) return response.writeHead(404).end();
    const answer = () => sendFile(request, response, Buffer.from(files[name]));
    const [first = 0] = /\d+/.exec(request.headers.range) ?? [];
    return gate.holds(name, Number(first)) ? gate.waiting.push(answer) : answer();
  });
  function release() {
    gate.holds = () => false;
    for (const answer of gate.waiting.splice(0)) answer();
  }
  return Object.assign(gate, {
    ...server,
    release,
    visit: { origins: [server.origin], tolerated: /status of (404|503)/ },
  });
}
