import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { whole } from "../../src/geo/grid.js";
import { MISSING, NODATA, PRESENT } from "../../src/imagery/raster.js";
import { createReader } from "../../src/imagery/read/reader.js";
import { geotiff } from "../support/images.js";
import { createMemoryIo, open } from "./support.js";

/** An Io that counts open files and the bytes read from them. */
function watched(io) {
  const seen = { open: 0, most: 0, opened: 0, bytes: 0 };
  async function openFile(href) {
    const source = await io.open(href);
    if (!source) return undefined;
    let isOpen = true;
    seen.opened++;
    seen.most = Math.max(seen.most, ++seen.open);
    return {
      ...source,
      async read(offset, length) {
        await new Promise(setImmediate);
        if (!isOpen) throw new Error(`${href} was closed while in use.`);
        const bytes = await source.read(offset, length);
        seen.bytes += bytes.length;
        return bytes;
      },
      async close() {
        isOpen = false;
        seen.open--;
      },
    };
  }
  return { seen, io: { ...io, open: openFile } };
}

describe("the reader", () => {
  it("gives each pixel of any window the first valid value, in a buffer that held something else", async () => {
    const side = fc.integer({ min: 21, max: 40 });
    const chip = fc.record({ x: fc.nat(20), y: fc.nat(20), width: side, height: side, holes: fc.nat(3) });
    const chips = fc.uniqueArray(chip, { minLength: 1, maxLength: 5, selector: ({ x, y }) => `${x} ${y}` });
    const share = fc.double({ min: 0, max: 0.99, noNaN: true });
    const property = fc.asyncProperty(chips, fc.array(share, { minLength: 4, maxLength: 4 }), async (all, shares) => {
      const painter = (i) => (x, y) => {
        const hole = all[i].holes && (x >> 2) % 3 === (y >> 1) % 3 ? all[i].holes : 0;
        return [1000 * i + 40 * y + x + 1, -1, Number.NaN, x % 2 ? -1 : Number.NaN][hole];
      };
      const file = (settings, i) => geotiff({ ...settings, bands: 1, type: "float32", nodata: -1, value: painter(i) });
      const { scene, io } = await open(Object.fromEntries(all.map((one, i) => [`${i}.tif`, file(one, i)])), {
        wanted: [{}],
      });
      const [layer] = scene.layers;
      const [x, y] = [Math.floor(shares[0] * layer.grid.width), Math.floor(shares[1] * layer.grid.height)];
      const width = 1 + Math.floor(shares[2] * (layer.grid.width - x));
      const height = 1 + Math.floor(shares[3] * (layer.grid.height - y));
      const into = new Uint8Array(4 * width * height + 8).fill(99).subarray(8);
      const pixels = await createReader(io).read(layer, 0, { x, y, width, height }, into);

      const expected = Array.from({ length: width * height }, (_, at) => {
        const values = layer.source.files.flatMap(({ window }, i) => {
          const [u, v] = [x + (at % width) - window.x, y + Math.floor(at / width) - window.y];
          return u >= 0 && v >= 0 && u < window.width && v < window.height ? painter(i)(u, v) : [];
        });
        return values.find((value) => value > 0) ?? (values.includes(-1) ? -1 : 0);
      });
      const states = expected.map((value) => (value > 0 ? PRESENT : value < 0 ? NODATA : MISSING));
      expect(pixels === undefined).toBe(states.every((state) => state === MISSING));
      if (!pixels) return;
      expect(pixels.data.buffer).toBe(into.buffer);
      expect(pixels.data.join()).toBe(expected.join());
      expect(pixels.mask?.join()).toBe(states.every((state) => state === PRESENT) ? undefined : states.join());
    });
    await fc.assert(property, { numRuns: 200, seed: 1 });
  });

  it("takes --nodata, NaN too, instead of the file's own", async () => {
    const files = { "a.tif": geotiff({ size: 2, nodata: 1, value: (x) => x + 1 }) };
    const maskWith = async (nodata) => {
      const { scene, read } = await open(files, { nodata });
      return (await read(scene.layers[0])).mask?.join("");
    };
    expect([await maskWith(undefined), await maskWith(2), await maskWith(Number.NaN)]).toEqual([
      "2121",
      "1212",
      undefined,
    ]);
  });

  it("keeps few files open, and closes none that is in use", async () => {
    const files = {};
    for (let i = 0; i < 400; i++)
      files[`chips/${i}.tif`] = geotiff({ x: 8 * (i % 20), y: 8 * Math.floor(i / 20), value: i });
    const { seen, io } = watched(createMemoryIo(files));
    const { scene } = await open(files, { args: ["chips"], io });
    const reader = createReader(io, 1000);
    const strips = Array.from({ length: 10 }, (_, i) => ({ x: 0, y: 12 * i, width: 160, height: 40 }));
    const results = await Promise.all(strips.map((window) => reader.read(scene.layers[0], 0, window)));
    await reader.close();
    expect(results.map(({ data }) => data[0])).toEqual(strips.map(({ y }) => (20 * (y >> 3)) % 256));
    expect(seen.most).toBeLessThanOrEqual(64);
    expect(seen.open).toBe(0);
  });

  it("decodes each chunk once in a sweep, however small its cache, and drops what it has passed", async () => {
    const files = { "a.tif": geotiff({ size: 1024, tile: 256 }) };
    const [layer] = (await open(files)).scene.layers;
    const bytesAfter = async (rows, budget) => {
      const { seen, io } = watched(createMemoryIo(files));
      const reader = createReader(io, budget);
      for (const y of rows) await reader.read(layer, 0, { x: 0, y, width: 1024, height: 128 });
      return seen.bytes / files["a.tif"].length;
    };
    const sweep = [0, 128, 256, 384, 512, 640, 768, 896];
    expect(await bytesAfter(sweep, 1)).toBeCloseTo(1, 1);
    expect(await bytesAfter([...sweep, 0])).toBeCloseTo(1.25, 1);
  });

  it("leaves unopened a file that an earlier one covers", async () => {
    const files = { "a.tif": geotiff(), "b.tif": geotiff({ x: 1 }) };
    const { seen, io } = watched(createMemoryIo(files));
    await createReader(io).read((await open(files)).scene.layers[0], 0, { x: 2, y: 0, width: 4, height: 4 });
    expect(seen.opened).toBe(1);
  });

  it("serves reads from what was prefetched, and leaves faults to them", async () => {
    const files = { "a.tif": geotiff({ size: 256 }), "b.tif": geotiff({ size: 256, x: 256 }) };
    const layers = (await open(files, { perChip: true })).scenes.map(({ layers }) => layers[0]);
    const requests = layers.map((layer) => ({ layer, level: 0, window: whole(layer.grid) }));
    const { seen, io } = watched(createMemoryIo(files));
    const reader = createReader(io);
    await reader.prefetch(requests);
    const { bytes } = seen;
    for (const { layer, window } of requests) expect((await reader.read(layer, 0, window)).data[0]).toBe(1);
    expect(seen.bytes).toBe(bytes);
    await expect(createReader(createMemoryIo()).prefetch(requests)).resolves.toBeUndefined();
  });

  it("refuses a file that has changed since it was planned", async () => {
    const { scene } = await open({ "a.tif": geotiff() });
    const reader = createReader(createMemoryIo({ "a.tif": geotiff({ size: 32 }) }));
    await expect(reader.read(scene.layers[0], 0, whole(scene.grid))).rejects.toThrow(/a\.tif has changed/);
  });
});
