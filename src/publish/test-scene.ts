/** Makes a scene of a test's inputs, be they images or arrays of pixel values. */
import { withSuffix } from "../assets/href.js";
import { counted } from "../base/words.js";
import { gather } from "../engine/convert.js";
import { InferError } from "../errors.js";
import { type Grid, type Size, whole } from "../geo/grid.js";
import { WEB_MERCATOR } from "../geo/well-known.js";
import { openScenes } from "../imagery/open.js";
import { createReader } from "../imagery/read/reader.js";
import type { Layer, Reader, Scene } from "../imagery/scene.js";
import type { Axis, Feed, Model } from "../model/model.js";
import { shownShape } from "../model/report.js";
import type { Options } from "../options.js";
import { type Blobs, ioFor, type Platform } from "../run/platform.js";
import { isNpy, type NumpyArray, readNpy, stridesOf } from "./npy.js";
import type { TestFile } from "./test-assets.js";

export interface TestScene {
  scene: Scene;
  reader: Reader;
}

/** For an image that is not georeferenced. Its location makes no difference to a test. */
const STAND_IN_PLACE = { ".wld": "1\n0\n0\n-1\n0.5\n-0.5\n", ".prj": WEB_MERCATOR.name };

/** Tried after the graph's own layout. */
const LAYOUTS: Axis[][] = [
  ["height", "width"],
  ["band", "height", "width"],
  ["height", "width", "band"],
  ["batch", "band", "height", "width"],
  ["batch", "height", "width", "band"],
];

export async function openTestScene(
  platform: Platform,
  files: TestFile[],
  model: Model,
  options: Options,
  warn: (message: string) => void,
): Promise<TestScene> {
  if (files.every(({ bytes }) => isNpy(bytes))) return arrayScene(files, model);
  const names = files.map(({ name }) => name).join(", ");
  if (files.some(({ bytes }) => isNpy(bytes)))
    throw new InferError("item", `The test inputs (${names}) mix images and .npy files; expected one kind.`);

  // They are read from memory, so that no unchecked file beside them can change their pixels.
  const blobs: Blobs = {};
  const hrefs = files.map(({ name, bytes }, index) => {
    const href = platform.locate(`test-input-${index + 1}/${name.replace(/[\\/]/g, "_")}`);
    blobs[href] = bytes;
    for (const [extension, text] of Object.entries(STAND_IN_PLACE))
      blobs[withSuffix(href.replace(/\.[^.\\/]+$/, ""), extension)] = new TextEncoder().encode(text);
    return href;
  });
  const io = ioFor(platform, { offline: true, allowDirs: options.allowDirs }, [], {}, blobs);
  const request = { bands: model.recipe.bands, dates: model.dates, platform: model.platform };
  const scenes = await openScenes(hrefs, request, options, io, warn);
  if (scenes.length === 1) return { scene: scenes[0], reader: createReader(io) };
  throw new InferError("item", `The test inputs (${names}) are ${scenes.length} scenes; expected one.`, {
    hint: "Record one chip: as one file, one for each band, or one for each date.",
  });
}

/** An array's values, pixel-interleaved as a reader gives them. */
function pixelsOf({ shape, data }: NumpyArray, name: string, feed: Feed, bands: number): Size & { data: Float32Array } {
  const strides = stridesOf(shape);
  for (const axes of [feed.axes, feed.axes.filter((axis) => axis !== "batch"), ...LAYOUTS]) {
    const size = (axis: Axis) => shape[axes.indexOf(axis)] ?? 1;
    const fits = axes.length === shape.length && axes.includes("height") && size("batch") === 1;
    if (!fits || size("time") * size("band") !== bands) continue;
    const order: Axis[] = ["height", "width", "time", "band"];
    const steps = order.map((axis) => strides[axes.indexOf(axis)] ?? 0);
    return { width: size("width"), height: size("height"), data: gather(data, order.map(size), steps) };
  }
  throw new InferError("item", `${name} is ${shownShape(shape)}; expected one image of ${counted(bands, "band")}.`, {
    hint: `Save the pixel values before any scaling, as [${bands}, height, width].`,
  });
}

/** One array holds every band, or else there is one for each input of the graph, or for each date. */
function arrayScene(files: TestFile[], { recipe, dates, feeds }: Model): TestScene {
  const total = recipe.bands.length * dates;
  const fed = feeds.map(({ times, channels }) => times * channels);
  const byFeed = files.length === feeds.length && fed.reduce((a, b) => a + b) === total;
  if (!byFeed && files.length > 1 && files.length !== dates) {
    throw new InferError("item", `The test has ${files.length} input arrays for ${counted(dates, "date")}.`, {
      hint: `Record one array that has all ${total} bands.`,
    });
  }
  const counts = byFeed ? fed : files.map(() => total / files.length);
  const images = files.map(({ name, bytes }, i) =>
    pixelsOf(readNpy(bytes, name), name, feeds[byFeed ? i : 0], counts[i]),
  );
  const { width, height } = images[0];
  if (images.some((image) => image.width !== width || image.height !== height))
    throw new InferError("item", "The test's input arrays differ in height or width; expected images of one size.");

  const grid: Grid = { width, height, transform: [1, 0, 0, 0, -1, 0], crs: WEB_MERCATOR };
  const layers = files.map(({ name }, id): Layer => {
    const bands = Array.from({ length: counts[id] }, (_, band) => band);
    return {
      id,
      grid,
      type: "float32",
      bandCount: bands.length,
      date: 0,
      levels: [{ width, height, chunk: { width, height } }],
      files: [{ href: name, name, version: "", window: whole(grid), bands }],
    };
  });
  const bands = layers.flatMap(({ id, files: [file] }) =>
    file.bands.map((index) => ({ layer: id, index, label: `band ${index + 1}` })),
  );

  const read: Reader["read"] = async ({ id, bandCount }, _level, window, into) => {
    const row = window.width * bandCount;
    const length = row * window.height;
    const data = into ? new Float32Array(into.buffer, into.byteOffset, length) : new Float32Array(length);
    for (let y = 0; y < window.height; y++) {
      const start = ((window.y + y) * width + window.x) * bandCount;
      data.set(images[id].data.subarray(start, start + row), y * row);
    }
    return { data };
  };
  const scene = { name: files[0].name, grid, layers, bands, chip: { width, height } };
  const idle = async () => {};
  return { scene, reader: { read, prefetch: idle, expect() {}, listRefused: () => [], close: idle } };
}
