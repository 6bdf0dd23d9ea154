import sharp from "sharp";
import { expect, it } from "vitest";
import { nodeCodecs } from "../../src/node/codecs.js";
import { createRandom } from "../support/fuzz.js";

function jpegOf(seed) {
  const random = createRandom(seed);
  const noise = Uint8Array.from({ length: 61 * 43 * 3 }, () => random() * 256);
  return sharp(noise, { raw: { width: 61, height: 43, channels: 3 } })
    .jpeg({ quality: 50 + 10 * seed })
    .toBuffer();
}

it("fails only the JPEG that has lost part of its scan", async () => {
  const files = await Promise.all([1, 2, 3].map((seed) => jpegOf(seed)));
  files[1] = Buffer.concat([files[1].subarray(0, -300), files[1].subarray(-2)]);
  const results = await Promise.allSettled(files.map(nodeCodecs.decodePicture));
  expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
});

it("gives a picture as stored, whatever its profile, orientation or interlacing", async () => {
  const pixels = Uint8Array.from({ length: 9 * 5 * 3 }, (_, at) => at * 83);
  const image = () => sharp(pixels, { raw: { width: 9, height: 5, channels: 3 } });
  const turned = await image().withMetadata({ orientation: 6 }).png({ progressive: true }).toBuffer();
  expect(await nodeCodecs.decodePicture(turned)).toEqual({ width: 9, height: 5, channels: 3, data: pixels });
  // Converted to P3 on writing, so converting back would give the first values again.
  const { data } = await nodeCodecs.decodePicture(await image().withIccProfile("p3").png().toBuffer());
  expect(data).toEqual(new Uint8Array(await image().withIccProfile("p3").raw().toBuffer()));
  expect(data).not.toEqual(pixels);
});

it("passes over stray bytes after a JPEG's last row, as cameras leave them", async () => {
  const file = await jpegOf(1);
  const padded = Buffer.concat([file.subarray(0, -2), Buffer.alloc(40, 1), file.subarray(-2)]);
  expect(await nodeCodecs.decodePicture(padded)).toEqual(await nodeCodecs.decodePicture(file));
});
