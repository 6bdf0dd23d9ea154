import { describe, expect, it } from "vitest";
import { makeFolder } from "../support/folders.js";
import { geotiff } from "../support/images.js";
import { writeModel } from "../support/onnx.js";
import { runModel } from "../support/run.js";

/** The width and the pixel size of the result, for a scene of 1 m pixels in the middle of a UTM zone. */
async function gridFor(size, properties, options = {}, input = {}) {
  const item = writeModel(makeFolder(), { task: "regression", properties, input });
  const { grid } = await runModel(item, geotiff({ size, value: 9 }), options, { raster: true });
  return [grid.width, grid.transform[0]];
}

const linear = { resize_type: "interpolation-linear" };

describe("the working grid", () => {
  it.each([
    ["is the imagery's own within 10% of the model's", [100, { gsd: 1.09 }], [100, 1]],
    ["snaps to a whole ratio within 2%", [101, { gsd: 2.03 }], [51, 2]],
    [
      "fills the scene with whole pixels when a projection's distortion is all that differs",
      [320, { gsd: 2.5 }],
      [128, 2.5],
    ],
    ["keeps its scale when that would take more", [21, { gsd: 2.5 }], [8, expect.closeTo(2.499, 3)]],
    ["follows --resolution before the item", [100, { gsd: 4 }, { resolution: 0.5 }], [200, 0.5]],
    [
      "follows the finest band",
      [
        100,
        {
          bands: [
            { name: "red", spatial_resolution: 4 },
            { name: "blue", spatial_resolution: 2 },
          ],
        },
      ],
      [50, 2],
    ],
    ["makes a chip one tile when the item interpolates", [96, {}, {}, linear], [64, 1.5]],
    ["leaves a file of over two tiles alone", [129, {}, {}, linear], [129, 1]],
  ])("%s", async (_, given, expected) => {
    expect(await gridFor(...given)).toEqual(expected);
  });
});
