import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { decodeBaselineJpeg } from "../../src/imagery/formats/baseline-jpeg.js";
import { makeFolder } from "../support/folders.js";
import { createRandom, mutate } from "../support/fuzz.js";
import { kit, needsPython } from "../support/needs.js";

const python = needsPython("cv2>=4.7", "numpy");

/** Noise over a ramp: from flat blocks at an amount of 0, to every coefficient and the longest codes at 255. */
function jpegOf({ width = 61, height = 43, amount = 255, seed = 1, space = "srgb", ...options } = {}) {
  const random = createRandom(seed);
  const pixels = Uint8Array.from(
    { length: width * height * 3 },
    (_, at) => (at % 3) * 90 + at / 50 + random() * amount,
  );
  return sharp(pixels, { raw: { width, height, channels: 3 } })
    .toColourspace(space)
    .jpeg(options)
    .toBuffer();
}

async function expectAsLibjpeg(file) {
  const picture = decodeBaselineJpeg(file);
  const expected = await sharp(file)
    .toColourspace(picture.channels === 1 ? "b-w" : "srgb")
    .raw()
    .toBuffer();
  expect(expected.equals(picture.data)).toBe(true);
}

describe("the JPEG kernel", () => {
  it("gives libjpeg's pixels at any size, quality and sampling", async () => {
    const recipes = fc.record({
      width: fc.integer({ min: 5, max: 90 }),
      height: fc.integer({ min: 1, max: 70 }),
      seed: fc.nat(),
      amount: fc.constantFrom(0, 8, 255),
      quality: fc.integer({ min: 25, max: 100 }),
      optimiseCoding: fc.boolean(),
      chromaSubsampling: fc.constantFrom("4:2:0", "4:4:4"),
      space: fc.constantFrom("srgb", "srgb", "b-w"),
    });
    await fc.assert(
      fc.asyncProperty(recipes, async (preprocessing) => expectAsLibjpeg(await jpegOf(preprocessing))),
      { numRuns: 300 },
    );
  });

  it.each([{ progressive: true }, { space: "cmyk" }, { width: 4 }])("leaves %o to the host", async (preprocessing) => {
    expect(decodeBaselineJpeg(await jpegOf(preprocessing))).toBeUndefined();
  });

  it("gives nothing of a scan that is cut short or runs on", async () => {
    const file = await jpegOf();
    const [body, end] = [file.subarray(0, -2), file.subarray(-2)];
    for (const parts of [[body], [body.subarray(0, -300), end], [body, Buffer.alloc(40, 1), end]]) {
      expect(decodeBaselineJpeg(Buffer.concat(parts))).toBeUndefined();
    }
  });

  it("gives a whole picture or nothing of a damaged file, and is right again after it", async () => {
    const files = await Promise.all([
      jpegOf(),
      jpegOf({ amount: 8, chromaSubsampling: "4:4:4" }),
      jpegOf({ space: "b-w" }),
    ]);
    for (let seed = 1; seed <= Number(process.env.FUZZ_RUNS ?? 3000); seed++) {
      const picture = decodeBaselineJpeg(mutate(files[seed % 3], createRandom(seed)));
      if (picture) expect(picture.data).toHaveLength(picture.width * picture.height * picture.channels);
    }
    for (const file of files) await expectAsLibjpeg(file);
  });
});

describe("on other encoders' files", () => {
  const SCRIPT = `
import cv2, sys, numpy as np
image = np.random.default_rng(0).integers(0, 256, (75, 101, 3), "u1")
for sampling in ["420", "422", "444"]:
    for restart in [0, 1, 5]:
        factor = getattr(cv2, "IMWRITE_JPEG_SAMPLING_FACTOR_" + sampling)
        cv2.imwrite(f"{sys.argv[1]}/{sampling}-{restart}.jpg", image, [cv2.IMWRITE_JPEG_SAMPLING_FACTOR, factor, cv2.IMWRITE_JPEG_RST_INTERVAL, restart])`;

  it.skipIf(!python)("follows restart markers and 4:2:2 sampling", async () => {
    const folder = makeFolder();
    python(SCRIPT, folder);
    expect(readdirSync(folder)).toHaveLength(9);
    for (const name of readdirSync(folder)) await expectAsLibjpeg(readFileSync(join(folder, name)));
  });

  it.skipIf(!kit())("decodes real drone chips", async () => {
    const folder = join(kit(), "banepa/chips");
    for (const name of readdirSync(folder).filter((each) => each.endsWith(".tif")))
      await expectAsLibjpeg(readFileSync(join(folder, name)));
  });
});
