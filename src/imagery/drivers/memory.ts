/** Pixels that a caller gave as an array. A file's `params` are its `HeldLayout`. */
import type { ByteSource, Io } from "../../io/io.js";
import type { Dataset, DatasetBand, RawChunk } from "../formats/format.js";
import { toRaster } from "../formats/open.js";
import { countBands, HELD_ARRAYS, type HeldLayout, locateChunk } from "../held-pixels.js";
import { getChunkWindow, type Raster, type SampleType } from "../raster.js";
import { DRIVER_DEFAULTS, type SourceDriver } from "./driver.js";
import { FILES, findFileGranules } from "./files.js";

export const MEMORY: SourceDriver = {
  ...DRIVER_DEFAULTS,
  connect: (io) => ({
    findGranules: (request) =>
      findFileGranules(request, ({ href, params }) => openHeld(href, params as HeldLayout, io)),
  }),
  getSize: FILES.getSize,
};

const COLOURS = ["red", "green", "blue", "alpha"] as const;
/** Any other is read as float32. */
const SAMPLE_TYPES: Partial<Record<HeldLayout["array"], SampleType>> = {
  Uint8Array: "uint8",
  Int8Array: "int16",
  Uint16Array: "uint16",
  Int16Array: "int16",
};

/** As in a GeoTIFF that GDAL writes, three or four unnamed bands of bytes are RGB or RGBA. */
function describeBands({ bands, array }: HeldLayout): DatasetBand[] {
  if (Array.isArray(bands)) return bands.map((name) => (/^alpha$/i.test(name) ? { colour: "alpha" } : { name }));
  const isColoured = array === "Uint8Array" && (bands === 3 || bands === 4);
  return Array.from({ length: bands }, (_, band) => (isColoured ? { colour: COLOURS[band] } : {}));
}

export async function openHeld(href: string, layout: HeldLayout, io: Io): Promise<Raster> {
  const source = (await io.open(href)) as ByteSource;
  const { width, height, side, array, interleave } = layout;
  const level = { width, height, chunk: { width: Math.min(side, width), height: Math.min(side, height) } };
  const count = countBands(layout);

  async function read(index: number, bands: number[]): Promise<RawChunk> {
    const window = getChunkWindow(level, index);
    const { buffer } = await source.read(...locateChunk(layout, window));
    const data = new HELD_ARRAYS[array](buffer as ArrayBuffer);
    const [stride, step] = interleave === "pixel" ? [1, count] : [window.width * window.height, 1];
    return { window, planes: bands.map((band) => ({ data, first: band * stride, step })), masks: [] };
  }

  const dataset: Dataset = {
    type: SAMPLE_TYPES[array] ?? "float32",
    isFloat: array.startsWith("Float") || undefined,
    bands: describeBands(layout),
    levels: [level],
    decode: (_, indices, bands) => Promise.all(indices.map((index) => read(index, bands))),
  };
  return toRaster(source, dataset, source.close);
}
