import { join } from "node:path";
import { expect, it } from "vitest";
import { makeSharedFolder } from "../../support/folders.js";
import { geotiff, squares } from "../../support/images.js";
import { writeModel } from "../../support/onnx.js";
import { runCliSync, waitForText } from "../support.js";
import { button, describeOnScreens, getFocus, give, isInView, look, readError, run, settle } from "./support.js";

const isIn = (x, y, [left, top, side]) => x >= left && x < left + side && y >= top && y < top + side;
/** A bright square of 400 m², and one of 64 m² that is less sure. */
const shade = (x, y) => (isIn(x, y, [4, 4, 20]) ? 255 : isIn(x, y, [40, 40, 8]) ? 140 : 10);

const folder = makeSharedFolder({
  "ortho.tif": geotiff({ size: 64, value: shade }),
  "next.tif": squares(64, { x: 5000 }),
  "stack.tif": geotiff({
    size: 64,
    names: ["a", "b", "c", "d", "e"],
    value: (x, y, band) => (band >= 2 ? shade(x, y) : 0),
  }),
  "unplaced.tif": squares(64, { epsg: 0 }),
});
const ITEM = writeModel(join(folder, "model"));

const listInForce = (page) => page.locator("#in-force button").allTextContents();

describeOnScreens("the page's settings", (open) => {
  it("have controls that give what the flags give, whether or not the field was left", async () => {
    const page = await open();
    await give(page, folder, "model", "ortho.tif");
    expect(await page.getByLabel("Confidence threshold, 0 to 1").getAttribute("placeholder")).toBe("0.5");
    expect(await run(page)).toHaveLength(2);
    await page.getByLabel("Confidence threshold, 0 to 1").fill("0,9");
    expect(await run(page)).toHaveLength(1);
    await button(page, "Remove Confidence threshold 0,9").click();
    await page.getByLabel("Minimum area, m²").fill("100");
    await page.getByLabel("Resolution, m").fill("2");
    await page.getByLabel("Square corners, as of buildings").check();
    const flags = ["--min-area", "100", "--resolution", "2", "--regularize"];
    const expected = runCliSync(ITEM, join(folder, "ortho.tif"), ...flags).features;
    expect(expected.map(({ properties }) => properties.squared)).toEqual([true]);
    expect(await run(page)).toEqual(expected);
    await page.getByLabel("Native").check();
    await settle(page);
    expect(await listInForce(page)).toEqual(["Resolution native", "Minimum area 100 m²", "Square corners"]);
    await look(page, "settings");
  });

  it("run as typed in the flags field, stay in sight when it is folded, and stop a run when mistyped", async () => {
    const page = await open();
    await give(page, folder, "model", "ortho.tif");
    await page.getByText("More options").click();
    await page.fill("#flags", "--geometry point --min-area 100 --header 'Key: SECRET'");
    expect((await run(page)).map(({ geometry }) => geometry.type)).toEqual(["Point"]);
    expect(await page.getByLabel("Minimum area, m²").inputValue()).toBe("100");
    await page.getByText("More options").click();
    expect(await listInForce(page)).toEqual(["Minimum area 100 m²", "--geometry point", "--header"]);
    expect(await isInView(page.locator("#in-force"))).toBe(true);

    await page.getByText("More options").click();
    await page.fill("#flags", "--treshold 0.3");
    await page.getByText("More options").click();
    await button(page, "Remove ortho.tif").click();
    await give(page, folder, "next.tif");
    await button(page, "Run").click();
    expect(await readError(page)).toContain("There is no option --treshold.");
    expect(await isInView(page.locator("#flags"))).toBe(true);
    await look(page, "mistyped-flag");
    await button(page, "Remove Mistyped flags").click();
    await button(page, "Remove Minimum area 100 m²").click();
    expect((await run(page)).map(({ properties }) => properties.source)).toEqual(Array(4).fill("next"));
  });

  it("open in view to mend an error, and those of the imagery go with it", async () => {
    const page = await open();
    await give(page, folder, "model", "stack.tif");
    expect(await readError(page)).toMatch(/On this page, that is set under Bands\..*--bands/s);
    expect(await isInView(page.locator("#bands-control.faulty"))).toBe(true);
    await look(page, "bands-error");
    for (const [band, choice] of Object.entries({ red: "3: c", green: "4: d", blue: "5: e" }))
      await page.getByLabel(`Band for ${band}`).selectOption(choice);
    expect(await run(page)).toHaveLength(2);

    await page.getByLabel("Confidence threshold, 0 to 1").fill("7");
    await page.locator("#urls").focus();
    expect(await readError(page)).toContain('Confidence threshold is "7"; expected a number from 0 to 1.');
    expect(await isInView(page.locator("#threshold-control.faulty"))).toBe(true);
    await page.getByLabel("Confidence threshold, 0 to 1").fill("0.4");

    await give(page, folder, "unplaced.tif");
    await button(page, "Remove stack.tif").click();
    await settle(page);
    expect(await listInForce(page)).toEqual(["Confidence threshold 0.4"]);
    expect(await page.innerText("#warnings")).toContain("Cleared with the imagery that they were for: Bands 3,4,5.");
    expect(await readError(page)).toContain("--src-crs");
    expect(await isInView(page.locator("#flags"))).toBe(true);
    await page.fill("#flags", "--src-crs EPSG:32633");
    await page.press("#flags", "Enter");
    await waitForText(page, "Ready");
    await button(page, "Dismiss").click();
    expect(await page.innerText("#warnings")).toBe("");
    expect(await getFocus(page)).toBe("run");
  });
});
