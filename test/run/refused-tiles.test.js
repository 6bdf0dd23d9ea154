import { expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { picture, tileBounds } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";
import { servePaths } from "../support/servers.js";

const BRIGHT = await picture(32, [255, 255, 255]).png().toBuffer();
const EMPTY = Buffer.alloc(0);

/** Maps 6 by 6 bright tiles. `answer` takes how often a tile of one column has been asked for. */
async function mapWith(answer) {
  const { url, seen } = await servePaths((path) =>
    path.startsWith("/18/1001/") ? answer(seen.paths.filter((asked) => asked.startsWith(path)).length) : BRIGHT,
  );
  const item = writeModel(makeFolder(), { size: 32 });
  const options = { zoom: 18, bbox: tileBounds(1001, 131001, 18, 4), threads: 1 };
  const { raster, warnings } = await runModel(item, `${url}/{z}/{x}/{y}?key=SECRET`, options, { raster: true });
  return { gaps: raster.filter((value) => value !== 1).length, warnings };
}

it.each([
  ["refuses", 403],
  ["sends empty", EMPTY],
])("asks again for a tile that the server %s", async (_, failure) => {
  expect(await mapWith((times) => (times === 1 ? failure : BRIGHT))).toEqual({ gaps: 0, warnings: [] });
});

it.each([
  ["refused", 403],
  ["empty", EMPTY],
])("counts the tiles that stay %s in one warning", async (_, failure) => {
  const { warnings } = await mapWith(() => failure);
  expect(warnings).toEqual([expect.stringMatching(/gaps for 6 tiles .* such as 18\/1001\/131000\. /)]);
  expect(warnings[0]).not.toContain("SECRET");
});

it.each([404, 204])("takes HTTP %i for the edge of the coverage, at the first answer", async (status) => {
  expect(await mapWith((times) => (times === 1 ? status : BRIGHT))).toEqual({ gaps: 4 * 32 * 32, warnings: [] });
});
