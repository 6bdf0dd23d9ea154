import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "../support/run.js";
import {
  areaIou,
  CHROMIUM,
  download,
  drop,
  launch,
  runCliSync,
  serveFolders,
  visitPage,
  waitForText,
} from "./support.js";

/** The whole sample, for a seventh of the work: SwiftShader takes ten seconds of CPU over one of its usual tiles. */
const FLAGS = ["--resolution", "0.5", "--tile-size", "128", "--overlap", "0"];

describe.skipIf(!CHROMIUM)("the page on an emulated GPU", () => {
  let browser;
  let server;

  beforeAll(async () => {
    server = await serveFolders({ "/": join(ROOT, "dist/web") });
    browser = await launch({ webgpu: true });
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  it("leaves it alone unless it is asked for", async () => {
    const { page } = await visitPage(browser, server.url);
    await drop(page, join(ROOT, "models/buildings"));
    await page.getByText("Details", { exact: true }).click();
    await waitForText(page, /WebAssembly/, "model-facts");
    await page.close();
  });

  it("maps the sample on WebGPU as the command does, and times it against WebAssembly", {
    timeout: 600_000,
  }, async () => {
    const { page, faults } = await visitPage(browser, server.url);
    page.setDefaultTimeout(500_000);
    await page.getByText("Execution provider", { exact: true }).click();
    await page.selectOption("#provider", "WebGPU");
    await page.getByText("More options", { exact: true }).click();
    await page.fill("#flags", FLAGS.join(" "));
    await page.getByRole("button", { name: "Run sample" }).click();
    await waitForText(page, /^Found/);
    expect(await page.textContent("#model-facts")).toContain("WebGPU (software)");
    const found = await download(page);
    expect(found.features.length).toBeGreaterThan(20);
    expect(areaIou(found, runCliSync("buildings", "samples/chips", ...FLAGS))).toBeGreaterThanOrEqual(0.99);

    await page.getByRole("button", { name: "Compare" }).click();
    await waitForText(page, "Compared");
    expect(await page.innerText("#comparison")).toMatch(
      /WebAssembly.*[\d.]+ tiles\/s\s+WebGPU \(software\)\s+[\d.]+ tiles\/s/s,
    );
    expect(faults).toEqual([]);
  });
});
