import { join } from "node:path";
import { expect, it } from "vitest";
import { makeSharedFolder } from "../../support/folders.js";
import { geotiff, squares } from "../../support/images.js";
import { onnx, writeModel } from "../../support/onnx.js";
import { describeOnScreens, give, look, readError, run } from "./support.js";

const RGB = ["red", "green", "blue"];
const folder = makeSharedFolder({
  "2024.tif": geotiff({ size: 64, value: () => 10 }),
  "2024.tif.aux.xml": "<PAMDataset/>",
  "2025.tif": squares(64),
  "height.tif": squares(64, { bands: 1 }),
});
/** Finds what is brighter on the second date. */
writeModel(join(folder, "change"), {
  bands: [...RGB, ...RGB],
  model: onnx({
    inputs: [{ name: "image", shape: ["N", 6, 64, 64] }],
    outputs: [{ name: "logits", shape: ["N", 2, 64, 64] }],
    nodes: [["Conv", ["image", "gains", "biases"], "logits"]],
    weights: [
      { name: "gains", shape: [2, 6, 1, 1], data: [0, 0, 0, 0, 0, 0, -7, -7, -7, 7, 7, 7] },
      { name: "biases", data: [0, -10] },
    ],
  }),
});
writeModel(join(folder, "tall"), { bands: ["dsm", "red"] });

describeOnScreens("a model of several images", (open) => {
  it("says which is which date, swaps them, and takes no sidecar for a date", async () => {
    const page = await open();
    await give(page, folder, "change", "2025.tif");
    expect(await readError(page)).toContain("a file or a folder for each date");
    await give(page, folder, "2024.tif", "2024.tif.aux.xml");
    expect(await page.innerText("#warnings")).toMatch(/date 1 .*2025\.tif; date 2 .*2024\.tif/);
    await look(page, "dates");
    await give(page, folder, "2025.tif");
    expect(await run(page)).toHaveLength(4);
    expect(await page.innerText("#results-label")).toBe("bright on 2024.tif, then 2025.tif");
  });

  it("finds the file of --band among those that were given", async () => {
    const page = await open();
    await page.getByText("More options").click();
    await page.fill("#flags", "--band dsm=height.tif");
    await give(page, folder, "tall", "2024.tif", "height.tif");
    expect(await run(page)).toHaveLength(4);
  });
});
