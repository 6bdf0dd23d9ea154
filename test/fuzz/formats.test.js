import { expect, it } from "vitest";
import { listFixtures, openFiles, readFixture } from "../formats/support.js";
import { fuzz } from "../support/fuzz.js";

/** Whatever opens must give chunks of the size that it says. */
async function readCorners(files) {
  const raster = await openFiles(files);
  const bands = [0, raster.info.bands.length - 1];
  for (const [level, { width, height, chunk }] of raster.info.levels.entries()) {
    const last = Math.ceil(width / chunk.width) * Math.ceil(height / chunk.height) - 1;
    for (const { window, data } of (await raster.readChunks([0, last], { level, bands })).filter(Boolean))
      expect(data.length).toBe(window.width * window.height * bands.length);
  }
}

it.each(listFixtures())("reads or refuses mutations of %s", { timeout: 600_000 }, (name) =>
  fuzz([readFixture(name)], (bytes) => readCorners({ [name]: bytes }), { runs: 100 }),
);

it.each([
  ["grey16.png", "grey16.png.aux.xml", readFixture("grey16.png.aux.xml")],
  ["masked.tif", "masked.tif.msk", readFixture("masked.tif.msk")],
  ["grey16.png", "grey16.pgw", Buffer.from("2.0\n0.0\n0.0\n-2.0\n500001.0\n3999999.0\n")],
])("reads or refuses %s with mutations of %s", { timeout: 600_000 }, (name, sidecar, content) =>
  fuzz([content], (bytes) => readCorners({ [name]: readFixture(name), [sidecar]: bytes }), { runs: 100 }),
);
