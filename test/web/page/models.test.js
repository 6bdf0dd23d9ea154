import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { startService } from "../../server/support.js";
import { makeSharedFolder } from "../../support/folders.js";
import { geotiff, squares } from "../../support/images.js";
import { writeModel } from "../../support/onnx.js";
import {
  button,
  describeOnScreens,
  getFocus,
  give,
  listGiven,
  look,
  paste,
  readError,
  run,
  serveGated,
  settle,
} from "./support.js";

const isIn = (x, y, [left, top, side]) => x >= left && x < left + side && y >= top && y < top + side;
const folder = makeSharedFolder({
  "ortho.tif": geotiff({ size: 64, value: (x, y) => (isIn(x, y, [4, 4, 20]) || isIn(x, y, [40, 40, 8]) ? 255 : 10) }),
});
const FIRST = writeModel(join(folder, "first"), { id: "first", properties: { license: "MIT" } });
const SECOND = writeModel(join(folder, "second"), { id: "second", classes: ["background", "tent"] });

const findModel = (page, name) => page.locator("#models li", { has: page.getByText(name, { exact: true }) });

async function serveModels(...args) {
  const service = await startService(args);
  onTestFinished(service.stop);
  return `${service.url}/`;
}

describeOnScreens("the page's model picker", (open) => {
  it("shows a named model's size, licence and host, and asks nothing of that host until told to", async () => {
    const page = await open({ tolerated: /huggingface\.co|net::ERR_FAILED/ });
    await button(page, "Change model").click();
    expect(await findModel(page, "damage-hot").innerText()).toMatch(
      /Size: 1\.3 GB · Licence: CC-BY-NC-SA-4\.0.*not be used commercially.*Download from huggingface\.co/s,
    );
    await look(page, "picker");
    await page.keyboard.press("Escape");
    expect(await getFocus(page)).toBe("change-model");
    expect(page.faults).toEqual([]);

    // The browser's request is stopped before it is sent.
    await button(page, "Change model").click();
    await findModel(page, "damage-hot").getByRole("button").click();
    expect(await readError(page)).toMatch(/^A download failed.*download the file and drop it here/s);
    expect(page.faults[0]).toMatch(/^request to https:\/\/huggingface\.co\/.*\.onnx$/);
    await button(page, "Change model").click();
    await button(page, "Use: buildings").click();
    await settle(page, "buildings");
    expect(await listGiven(page)).toEqual({ buildings: "Model" });
    expect(await page.innerText("#checksum")).toBe("Checksum matches");
  });

  it("offers a model whose item states no size only once its host has been asked for that", async () => {
    const page = await open({ tolerated: /status of 404/ });
    const asked = [];
    // Answered here, so that nothing is sent.
    await page.route("https://huggingface.co/**", (route) => {
      asked.push(route.request().method());
      const headers = { "access-control-allow-origin": "*", "content-length": "31000000" };
      return route.fulfill({ status: asked.length === 1 ? 200 : 404, headers });
    });
    await button(page, "Change model").click();
    for (const [name, size] of Object.entries({ "solar-hot": "31 MB", "roads-hot": "huggingface.co did not say" })) {
      await button(page, `Ask huggingface.co for its size: ${name}`).click();
      await button(page, `Download from huggingface.co: ${name}`).waitFor();
      expect(await findModel(page, name).innerText()).toContain(`Size: ${size}`);
    }
    expect(asked).toEqual(["HEAD", "HEAD"]);
    await look(page, "picker-size");
  });

  it("puts the served models first, and runs the first with the options that it is served with", async () => {
    const page = await open({ url: await serveModels(FIRST, SECOND, "--min-area", "100") });
    await give(page, folder, "ortho.tif");
    expect((await run(page)).map(({ properties }) => properties.class)).toEqual(["bright"]);
    await button(page, "Change model").click();
    expect(await findModel(page, "first").innerText()).toMatch(/Served.*Size: \d+ bytes · Licence: MIT/s);
    expect((await page.locator("#models h3 > :first-child").allTextContents()).slice(0, 3)).toEqual([
      "first",
      "second",
      "buildings",
    ]);
    await look(page, "picker-served");
    await button(page, "Use: second").click();
    await settle(page, "second");
    expect((await run(page)).map(({ properties }) => properties.class)).toEqual(["tent"]);
  });

  it("asks for a service's token, and sends it to no other host", async () => {
    const host = await serveGated({ "far.tif": squares() });
    const url = await serveModels(FIRST, "--token", "open-sesame");
    const page = await open({ url, origins: [host.origin], tolerated: /status of 40[14]/ });
    await page.getByText("Give it under Change").waitFor();
    await button(page, "Change model").click();
    for (const token of ["wrong", "open-sesame"]) {
      await page.getByLabel("The service's token").fill(token);
      await button(page, "List its models").click();
      if (token === "wrong") await page.getByText("The service refused that token.").waitFor();
      await look(page, `token-${token}`);
    }
    await button(page, "Use: first").click();
    await settle(page, "first");
    await paste(page, `${host.origin}/far.tif`);
    expect(await run(page)).toHaveLength(4);
    expect(await page.isVisible("#service-notice")).toBe(false);
    expect(host.requests.filter(({ headers }) => /authorization/i.test(JSON.stringify(headers)))).toEqual([]);
  });
});
