import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { ROOT } from "../support/run.js";
import { CHROMIUM, launch, runCliSync, serveFolders, visitPage } from "../web/support.js";
import { paint, pixels } from "./support.js";

/** Runs in the page. */
async function usePixels({ loadModel }, plain) {
  const imagery = { ...plain, data: Uint8ClampedArray.from(plain.data) };
  const model = await loadModel("/item.json", { provider: "cpu" });
  const explain = (promise) => promise.catch(({ message, hint }) => `${message} ${hint}`);
  const found = await model.infer(imagery);
  const { data, transform } = await model.raster(imagery);
  const tagged = await model.infer(imagery, { tags: { building: "yes" } });
  const refusals = [await explain(model.infer(imagery, { bands: [1, 2, 9] })), await explain(model.infer({ a: 1 }))];
  await model[Symbol.asyncDispose]();
  refusals.push(await explain(model.infer(imagery)));
  const bright = data.filter((value) => value === 1).length;
  return { found, bright, transform, tags: tagged.features[0].properties, refusals, length: imagery.data.length };
}

it.skipIf(!CHROMIUM)("takes pixels, gives a raster, names options and is disposed of in a browser", async () => {
  const size = { width: 544, height: 64 };
  const folder = makeFolder({
    "index.html": '<link rel="icon" href="data:,">',
    "imagery.tif": geotiff({ ...size, value: paint }),
  });
  const item = writeModel(folder);
  const server = await serveFolders({ "/": folder, "/lib/": join(ROOT, "dist/web") });
  onTestFinished(server.close);
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page, faults } = await visitPage(browser, server.url);

  const imagery = pixels({ ...size, interleave: "pixel" });
  const plain = JSON.stringify({ ...imagery, data: [...imagery.data] });
  expect(
    await page.evaluate(`import("/lib/mlm-infer.js").then((library) => (${usePixels})(library, ${plain}))`),
  ).toEqual({
    found: runCliSync(item, join(folder, "imagery.tif")),
    bright: 32 * 64,
    transform: imagery.transform,
    tags: { building: "yes" },
    refusals: [/^`bands` asks for band 9, but imagery \(in memory\)/, /with the keys a /, /was closed/].map((words) =>
      expect.stringMatching(words),
    ),
    length: imagery.data.length,
  });
  expect(faults).toEqual([]);
});
