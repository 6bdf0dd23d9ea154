import { join } from "node:path";
import { expect, it } from "vitest";
import { makeSharedFolder } from "../../support/folders.js";
import { boxAt, collect, colourClassifier } from "../../support/given.js";
import { geotiff, picture, squares } from "../../support/images.js";
import { writeModel } from "../../support/onnx.js";
import { ROOT } from "../../support/run.js";
import { runCliSync, waitForText } from "../support.js";
import {
  button,
  describeOnScreens,
  give,
  isInView,
  listGiven,
  look,
  readError,
  run,
  runOnly,
  save,
  serveGated,
  settle,
  tapMap,
} from "./support.js";

const folder = makeSharedFolder({
  "ortho.tif": squares(128),
  "roofs.tif": geotiff({ size: 128, value: (x, _, band) => (band === (x < 64 ? 0 : 2) ? 220 : 30) }),
  "farm.geojson": JSON.stringify(
    collect([
      boxAt([0, 0, 96, 64], { name: "=North" }),
      boxAt([0, 64, 32, 128], { name: "South" }),
      boxAt([200, 0, 260, 60], { name: "Beyond" }),
    ]),
  ),
  "houses.geojson": JSON.stringify(
    collect([
      boxAt([10, 10, 30, 30], { osm: 1 }),
      boxAt([90, 60, 110, 80], { osm: 2 }),
      boxAt([300, 0, 320, 20], { osm: 3 }),
    ]),
  ),
  "bare.tif": geotiff({ size: 128, value: () => 10 }),
  "empty.geojson": "",
});
writeModel(join(folder, "model"));
const DETECTOR = join(ROOT, "test/fixtures/resume-v1/boxes");
const CLASSIFIER = writeModel(join(folder, "classifier"), colourClassifier());

const readPlots = (page) => page.locator("#plot-rows :is(button, td)").allTextContents();

describeOnScreens("areas and features on the page", (open) => {
  it("counts in each dropped plot, follows the review, and does not call a plot with no imagery empty", async () => {
    const page = await open();
    await give(page, folder, "model", "ortho.tif", "farm.geojson");
    expect(await page.getByLabel("Use of farm.geojson").inputValue()).toBe("aoi");
    expect(await run(page)).toHaveLength(8);
    expect(await readPlots(page)).toEqual(["=North", "6", "South", "2", "Beyond", "no imagery"]);
    await tapMap(page, 12 / 128, 76 / 128);
    await button(page, "Reject").click();
    await look(page, "plots");
    const { name, text } = await save(page, "Download table");
    expect([name, text]).toEqual([
      "ortho-bright-plots.csv",
      "aoi,name,count,covered\n1,'=North,6,1\n2,South,1,1\n3,Beyond,,0\n",
    ]);
    await look(page, "plots-table");
    expect(await page.innerText("#plots")).toContain("Where plots overlap");
    await page.getByRole("radio", { name: "Visible area" }).check();
    await save(page);
    await runOnly(page);
    await waitForText(page, "visible", "results-label");
    await settle(page);
    expect((await readPlots(page)).at(-1)).toBe("not run");
  });

  it("has a row for each date that covers a plot, though nothing was found on it", async () => {
    const page = await open();
    await give(page, folder, "model", "bare.tif", "ortho.tif", "farm.geojson");
    await runOnly(page);
    expect((await save(page, "Download table")).text.split("\n").slice(1, -1)).toEqual([
      "1,'=North,bare,0,1",
      "1,'=North,ortho,6,1",
      "2,South,bare,0,1",
      "2,South,ortho,2,1",
      "3,Beyond,,,0",
    ]);
  });

  it("counts in plots that are drawn one after another", async () => {
    const page = await open();
    await give(page, folder, "model", "ortho.tif");
    for (const [i, corners] of [
      [
        [0.02, 0.27],
        [0.48, 0.27],
        [0.48, 0.7],
        [0.02, 0.7],
      ],
      [
        [0.52, 0.27],
        [0.98, 0.27],
        [0.98, 0.48],
        [0.52, 0.48],
      ],
    ].entries()) {
      await button(page, "Draw a plot").click();
      expect(await page.isDisabled("#draw-finish")).toBe(true);
      for (const corner of corners) await tapMap(page, ...corner);
      expect(await isInView(button(page, "Finish"))).toBe(true);
      await look(page, "drawing");
      await button(page, "Finish").click();
      await settle(page, `Drawn area ${i + 1}`);
    }
    expect(await run(page)).toHaveLength(6);
    expect(await readPlots(page)).toEqual(["Drawn area 1", "4", "Drawn area 2", "2"]);
    await button(page, "Draw a plot").click();
    await page.keyboard.press("Escape");
    expect(await page.isVisible("#drawing")).toBe(false);
  });

  it("finishes no plot that has no area, but one that crosses itself", async () => {
    const page = await open();
    await give(page, folder, "model", "ortho.tif");
    await button(page, "Draw a plot").click();
    for (const across of [0.1, 0.5, 0.9, 0.9]) await tapMap(page, across, 0.3);
    expect(await page.isDisabled("#draw-finish")).toBe(true);
    for (const across of [0.1, 0.9]) await tapMap(page, across, 0.7);
    await button(page, "Finish").click();
    await settle(page, "Drawn area 1");
    expect((await listGiven(page))["Drawn area 1"]).toBe("1 shape");
  });

  it("takes the area that map tiles need from a dropped file, or from the view", async () => {
    const tile = await picture(256, [255, 255, 255]).png().toBuffer();
    const host = await serveGated(new Proxy({}, { get: () => tile }));
    const page = await open(host.visit);
    await give(page, folder, "model");
    await page.getByText("More options").click();
    await page.fill("#flags", "--zoom 16");
    await page.fill("#urls", `${host.origin}/{z}/{x}/{y}.png`);
    await page.press("#urls", "Enter");
    expect(await readError(page)).toContain("On this page, draw a plot");
    expect(await isInView(page.locator("#area-control.faulty"))).toBe(true);
    await look(page, "area-error");
    await give(page, folder, "farm.geojson");
    await run(page);
    expect(await readPlots(page)).toEqual(["=North", "1", "South", "1", "Beyond", "1"]);
    await button(page, "Remove farm.geojson").click();
    await page.getByRole("alert").waitFor();
    await page.getByRole("radio", { name: "Visible area" }).check();
    await runOnly(page);
    expect((await save(page)).name).toMatch(/-visible-area\.geojson$/);
  });

  it("points to a file's use when a detector refuses it as features", async () => {
    const page = await open();
    await give(page, DETECTOR, "item.json", "model.onnx");
    await give(page, folder, "ortho.tif", "houses.geojson");
    expect(await readError(page)).toContain("chosen under its name");
    expect(await isInView(page.locator(".faulty select"))).toBe(true);
  });

  it("answers for dropped features as --features does, and lets their use be changed", async () => {
    const page = await open();
    await give(page, folder, "classifier", "roofs.tif", "houses.geojson");
    expect((await listGiven(page))["houses.geojson"]).toBe("3 shapes");
    const expected = runCliSync(CLASSIFIER, join(folder, "roofs.tif"), "--features", join(folder, "houses.geojson"));
    const describe = (features) =>
      features.map(({ geometry, properties }) => [geometry, properties.osm, properties.class]);
    expect(describe(await run(page))).toEqual(describe(expected.features));
    expect(await page.locator("#legend span").allTextContents()).toEqual(["no answer", "tile", "metal"]);
    await look(page, "features");
    await page.getByLabel("Use of houses.geojson").selectOption("Area or plots");
    await waitForText(page, "Ready");
    await run(page);
    expect(await readPlots(page)).toHaveLength(6);

    await page.setInputFiles("#area", join(folder, "empty.geojson"));
    expect(await readError(page)).toMatch(/^The vector file cannot be used\s+empty\.geojson is empty/);
  });
});
