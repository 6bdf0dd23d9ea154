import { expect, it } from "vitest";
import { createKernels } from "../../src/engine/kernels.js";
import { whole } from "../../src/geo/grid.js";
import { createReader } from "../../src/imagery/read/reader.js";
import { reservePlanes, viewRow } from "../../src/preprocess/resample.js";
import { sampleBands } from "../../src/preprocess/sampler.js";
import { open } from "../imagery/support.js";
import { geotiff } from "../support/images.js";

const row = (value, more) => geotiff({ width: 3, height: 1, bands: 1, type: "float32", nodata: -1, value, ...more });

async function sample(files) {
  const { scene, io } = await open(files, { wanted: ["red", "nir"] });
  const [kernels, reader] = [createKernels(), createReader(io)];
  const planes = reservePlanes(kernels, "test", scene.grid, 2);
  const presence = await sampleBands({ scene, grid: scene.grid }, reader, kernels).fill(whole(scene.grid), planes);
  await reader.close();
  return [presence, ...[0, 1].map((plane) => viewRow(kernels, planes, plane, 0, 3))].map((values) => [...values]);
}

it("takes nodata in any one of a scene's files for missing, and feeds zeros there in every band", async () => {
  const files = { "s/red.tif": row((x) => [-1, 2, 3][x]), "s/nir.tif": row((x) => [4, 5, -1][x]) };
  expect(await sample(files)).toEqual([
    [0, 1, 0],
    [0, 2, 0],
    [0, 5, 0],
  ]);
});

it("keeps a pixel of which one file has nodata in only some bands", async () => {
  const file = row((x, _, band) => (x <= band ? -1 : 7), { bands: 2, names: ["red", "nir"] });
  expect((await sample({ "s.tif": file }))[0]).toEqual([0, 1, 1]);
});
