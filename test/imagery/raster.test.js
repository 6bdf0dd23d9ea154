import { expect, it } from "vitest";
import { clearMissing, MISSING, NODATA, PRESENT } from "../../src/imagery/raster.js";

it.each([
  ["none", [PRESENT, NODATA, PRESENT], [1, 2, 3, 4, 5, 6], true],
  ["some", [MISSING, PRESENT, MISSING], [0, 0, 3, 4, 0, 0], true],
  ["all", [MISSING, MISSING, MISSING], [0, 0, 0, 0, 0, 0], false],
])("zeroes the missing pixels when %s are", (_, mask, expected, anyLeft) => {
  const data = Uint8Array.of(1, 2, 3, 4, 5, 6);
  expect(clearMissing(data, Uint8Array.from(mask), 2)).toBe(anyLeft);
  expect([...data]).toEqual(expected);
});
