import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { buildSync } from "esbuild";
import sharp from "sharp";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { nodeCodecs } from "../../src/node/codecs.js";
import { makeSharedFolder } from "../support/folders.js";
import { ROOT } from "../support/run.js";
import { CHROMIUM, launch, serveFolders, visitPage } from "./support.js";

const [width, height] = [37, 22];
const noise = (channels) =>
  sharp(
    Uint8Array.from({ length: width * height * channels }, (_, i) => (i * i * 7 + i * 31) % 251),
    { raw: { width, height, channels } },
  );

const PICTURES = {
  "a JPEG with subsampled colours": () => noise(3).jpeg({ chromaSubsampling: "4:2:0" }),
  "a grey JPEG": () => noise(1).toColourspace("b-w").jpeg(),
  "a JPEG with a colour profile and a rotation": () => noise(3).withMetadata({ orientation: 6, icc: "p3" }).jpeg(),
  "a WebP with a colour profile and a rotation": () => noise(3).withMetadata({ orientation: 6, icc: "p3" }).webp(),
  "a half-transparent WebP": () => noise(4).webp({ lossless: true }),
  "a half-transparent PNG with a colour profile": () =>
    noise(4).withMetadata({ icc: "p3" }).png({ adaptiveFiltering: true }),
  "an interlaced PNG": () => noise(3).png({ progressive: true, adaptiveFiltering: true }),
  "a 16-bit PNG": () => noise(3).toColourspace("rgb16").linear(0.9, 77).png({ adaptiveFiltering: true }),
  "a PNG with a small, interlaced palette": () => noise(4).png({ colours: 4, progressive: true }),
};

describe.skipIf(!CHROMIUM)("the browser's codecs", () => {
  const folder = makeSharedFolder();
  let browser;
  let server;
  let page;

  const call = (name, bytes, ...rest) =>
    page.evaluate(
      ([name, bytes, rest]) => globalThis.codecs.webCodecs[name](bytes, ...rest),
      [name, new Uint8Array(bytes), rest],
    );

  beforeAll(async () => {
    buildSync({ entryPoints: [join(ROOT, "src/web/codecs.ts")], bundle: true, globalName: "codecs", outdir: folder });
    writeFileSync(join(folder, "index.html"), '<script src="codecs.js"></script>');
    [server, browser] = await Promise.all([serveFolders({ "/": folder }), launch()]);
    ({ page } = await visitPage(browser, server.url));
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  it.each(Object.keys(PICTURES))("give the stored pixels of %s", async (name) => {
    const file = await PICTURES[name]().toBuffer();
    const [found, wanted] = [await call("decodePicture", file), await nodeCodecs.decodePicture(file)];
    expect([found.width, found.height]).toEqual([width, height]);
    expect([...found.data].filter((_, at) => at % found.channels < wanted.channels)).toEqual([...wanted.data]);
  });

  it("refuse a JPEG of four bands, which they cannot give as it is stored", async () => {
    await expect(call("decodePicture", await noise(3).toColourspace("cmyk").jpeg().toBuffer())).rejects.toThrow(
      /four bands/,
    );
  });

  it("refuse a JPEG that is cut short", async () => {
    const file = await noise(3).resize(300).jpeg().toBuffer();
    await expect(call("decodePicture", file.subarray(0, file.length >> 1))).rejects.toThrow();
  });

  it("inflate a stream with padding after it, and refuse one that is too long or damaged", async () => {
    const bytes = Uint8Array.from({ length: 200_000 }, (_, i) => (i * i) % 253);
    const stream = deflateSync(bytes);
    expect(Buffer.compare(await call("inflate", Buffer.concat([stream, Buffer.alloc(3)]), 300_000), bytes)).toBe(0);
    await expect(call("inflate", stream, 1000)).rejects.toThrow(/more than 1000 bytes/);
    await expect(call("inflate", stream.with(0, 0), 300_000)).rejects.toThrow(/header/);
  });
});
