import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { areaIou, CHROMIUM, command, download, drop, host, launch, ROOT, until, visit } from "./support.js";

describe.skipIf(!CHROMIUM)("the page on an emulated GPU", () => {
  let browser;
  let server;

  beforeAll(async () => {
    server = await host({ "/": join(ROOT, "dist/web") });
    browser = await launch({ webgpu: true });
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  it("leaves it alone unless it is asked for", async () => {
    const { page } = await visit(browser, server.url);
    await drop(page, join(ROOT, "models/buildings"));
    await until(page, /WebAssembly/, "model-facts");
    await page.close();
  });

  it("maps the sample on WebGPU as the command does, and times it against WebAssembly", {
    timeout: 900_000,
  }, async () => {
    const { page, faults } = await visit(browser, server.url);
    page.setDefaultTimeout(800_000);
    await page.selectOption("#provider", "WebGPU");
    await page.getByRole("button", { name: "Run sample" }).click();
    await until(page, /^Found/);
    console.log(await page.innerText(".run"));
    expect(await page.innerText("#model-facts")).toContain("WebGPU (software)");
    expect(areaIou(await download(page), command("buildings", "samples/chips"))).toBeGreaterThanOrEqual(0.99);

    await page.getByRole("button", { name: "Compare" }).click();
    await until(page, "Compared");
    expect(await page.innerText("#comparison")).toMatch(
      /WebAssembly.*[\d.]+ tiles\/s\s+WebGPU \(software\)\s+[\d.]+ tiles\/s/s,
    );
    expect(faults).toEqual([]);
  });
});
