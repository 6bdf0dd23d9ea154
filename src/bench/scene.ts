// A scene of any size, made by mirroring the bundled village. sharp writes no georeferencing and at most four bands,
// so the TIFF is put together here.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import sharp from "sharp";
import { crsFromEpsg, toGeoKeys } from "../geo/crs.js";
import { PACKAGE_ROOT } from "../node/package.js";
import { type CogField, encodeDirectories } from "../output/cog/directory.js";
import { encodeGeoKeys, encodeGeotransform } from "../output/cog/fields.js";

/** The side of a sample chip, which is also that of the file's tiles. */
const CHIP = 384;
/** The village and its mirror images repeat after this many chips. */
const PERIOD = 4;

export interface GeneratedScene {
  /** Chips along each side. */
  across: number;
  /** The GSD. */
  metres?: number;
  /** Gives this many deflated uint16 bands, as of a satellite. By default the scene is an RGB JPEG, as of a drone. */
  bands?: number;
  /** The column and row of its first chip, for scenes that are to touch. */
  origin?: [number, number];
}

function chipAt(column: number, row: number) {
  const [x, y] = [column, row].map((at) => Math.min(at, PERIOD - 1 - at));
  return sharp(join(PACKAGE_ROOT, `samples/chips/village-${y}-${x}.tif`))
    .flop(x !== column)
    .flip(y !== row);
}

/** Each band is a colour at a gain of its own, with noise in the low bits, so that it deflates as badly as real ones. */
function reflectances(rgb: Uint8Array, bands: number): Uint16Array {
  const samples = new Uint16Array((rgb.length / 3) * bands);
  for (let pixel = 0, at = 0, noise = 1; pixel < rgb.length; pixel += 3) {
    for (let band = 0; band < bands; band++) {
      noise = Math.imul(noise, 1664525) + 1013904223;
      samples[at++] = rgb[pixel + (band % 3)] * (24 + (band % 12)) + (noise >>> 28);
    }
  }
  return samples;
}

async function encodeChip(column: number, row: number, bands?: number): Promise<Buffer> {
  const chip = chipAt(column, row);
  if (!bands) return chip.jpeg({ quality: 85, optimiseCoding: false }).toBuffer();
  return deflateSync(reflectances(await chip.raw().toBuffer(), bands), { level: 1 });
}

function sampleFields(bands?: number): CogField[] {
  const [BITS, COMPRESSION, PHOTOMETRIC, SAMPLES, EXTRA_SAMPLES] = [258, 259, 262, 277, 338];
  const [JPEG, DEFLATE, GREY, YCBCR] = [7, 8, 1, 6];
  const fields: CogField[] = [
    [BITS, "short", bands ? Array(bands).fill(16) : [8, 8, 8]],
    [COMPRESSION, "short", [bands ? DEFLATE : JPEG]],
    [PHOTOMETRIC, "short", [bands ? GREY : YCBCR]],
    [SAMPLES, "short", [bands ?? 3]],
  ];
  return bands && bands > 1 ? [...fields, [EXTRA_SAMPLES, "short", Array(bands - 1).fill(0)]] : fields;
}

/** Adds the block leader and trailer that GDAL's COG ghost header declares. */
function framed(tile: Buffer): Buffer {
  const size = Buffer.alloc(4);
  size.writeUInt32LE(tile.length);
  return Buffer.concat([size, tile, tile.subarray(-4)]);
}

/** Writes a tiled GeoTIFF, and returns its path. */
export async function generateScene(path: string, settings: GeneratedScene): Promise<string> {
  const { across, metres = 0.25, bands, origin: [left, top] = [0, 0] } = settings;
  const encoded: Buffer[] = [];
  const tiles: Buffer[] = [];
  for (let i = 0; i < across * across; i++) {
    const [column, row] = [left + (i % across), top + Math.floor(i / across)].map((at) => at % PERIOD);
    encoded[row * PERIOD + column] ??= framed(await encodeChip(column, row, bands));
    tiles.push(encoded[row * PERIOD + column]);
  }

  const [WIDTH, HEIGHT, TILE_WIDTH, TILE_HEIGHT, TILE_OFFSETS, TILE_SIZES] = [256, 257, 322, 323, 324, 325];
  const offsets = new Float64Array(tiles.length);
  const fields: CogField[] = [
    ...[WIDTH, HEIGHT].map((tag): CogField => [tag, "long", [across * CHIP]]),
    ...[TILE_WIDTH, TILE_HEIGHT].map((tag): CogField => [tag, "short", [CHIP]]),
    [TILE_OFFSETS, "long", offsets],
    [TILE_SIZES, "long", tiles.map(({ length }) => length - 8)],
    ...sampleFields(bands),
    // In the open sea, like the sample.
    ...encodeGeotransform([metres, 0, 500_000 + left * CHIP * metres, 0, -metres, 200_000 - top * CHIP * metres]),
    ...encodeGeoKeys(await toGeoKeys(await crsFromEpsg(32631))),
  ];
  let end = encodeDirectories([fields], false).length;
  for (const [i, { length }] of tiles.entries()) {
    offsets[i] = end + 4;
    end += length;
  }
  await writeFile(path, [encodeDirectories([fields], false), ...tiles]);
  return path;
}
