import { expect, it } from "vitest";
import { encodeTiff } from "../support/images.js";
import { openFiles } from "./support.js";

const PIXELS = new Uint8Array(64 * 32);

/** A grey image of 64 by 32 pixels, with a second directory that shares its bytes. */
function withSecond(tags) {
  const first = encodeTiff({ 256: 64, 257: 32 }, PIXELS);
  const second = encodeTiff({ 254: 1, ...tags }, PIXELS).subarray(8 + PIXELS.length);
  first.writeUInt32LE(first.length, first.length - 4);
  return Buffer.concat([first, second]);
}

it.each([
  ["an overview", { 256: 16, 257: 8 }, [64, 16]],
  ["no thumbnail in colours that are not read", { 256: 16, 257: 8, 262: 6, 277: 3 }, [64]],
  ["no thumbnail in the old JPEG compression", { 256: 16, 257: 8, 259: 6 }, [64]],
  ["no thumbnail that lacks its strips", { 256: 16, 257: 8, 273: undefined }, [64]],
  ["no thumbnail of another shape", { 256: 16, 257: 16 }, [64]],
])("takes %s for a level", async (_, tags, widths) => {
  const { info } = await openFiles({ "a.tif": withSecond(tags) });
  expect(info.levels.map(({ width }) => width)).toEqual(widths);
});

it("still refuses a mask that cannot be read", async () => {
  await expect(openFiles({ "a.tif": withSecond({ 254: 4, 256: 64, 257: 32, 259: 6 }) })).rejects.toThrow(/unsupported/);
});
