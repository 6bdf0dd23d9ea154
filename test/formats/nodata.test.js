import { expect, it } from "vitest";
import { PRESENT } from "../../src/imagery/raster.js";
import { encodeTiff } from "../support/images.js";
import { openFiles } from "./support.js";

const LOWEST = -3.4028234663852886e38;

function row(values, nodata) {
  const tags = { 256: values.length, 257: 1, 258: 8 * values.BYTES_PER_ELEMENT, 42113: nodata };
  return encodeTiff({ ...tags, 339: values instanceof Int32Array ? 2 : 3 }, new Uint8Array(values.buffer));
}

async function presence(files, nodata) {
  const [{ data, mask }] = await (await openFiles(files)).readChunks([0], { level: 0, bands: [0], nodata });
  return Array.from(data, (_, pixel) => Number(!mask || mask[pixel] === PRESENT));
}

// The answers are those of GDAL 3.12's mask band.
it.each([
  ["-3.402823e+38", Float32Array.of(-3.402823e38, LOWEST, -3.4e38, -1e30, 3.4e38), [0, 0, 0, 1, 1]],
  ["-3.4e+38", Float32Array.of(LOWEST, -3.4e38, -1e35, 1), [0, 0, 1, 1]],
  ["-9999", Float32Array.of(-9998.995, -9998.996, -9999, -9999.004, -9999.005), [1, 0, 0, 0, 1]],
  ["-9999", Float64Array.of(-9998.995, -9998.996, -9999.004, -9999.005), [1, 0, 0, 1]],
  ["-3.40282e+38", Float64Array.of(LOWEST, -3.40282e38, 1), [1, 0, 1]],
  ["0", Float32Array.of(0, 1e-45, 1e-30), [0, 1, 1]],
  ["2147483647", Int32Array.of(2147483647, 2147483646), [0, 1]],
])("compares the nodata %s as GDAL does, wherever it is stated", async (nodata, values, expected) => {
  const aux = `<PAMDataset><PAMRasterBand band="1"><NoDataValue>${nodata}</NoDataValue></PAMRasterBand></PAMDataset>`;
  expect(await presence({ "a.tif": row(values, nodata) })).toEqual(expected);
  expect(await presence({ "a.tif": row(values), "a.tif.aux.xml": aux })).toEqual(expected);
  expect(await presence({ "a.tif": row(values) }, Number(nodata))).toEqual(expected);
});
