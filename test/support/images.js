import sharp from "sharp";
import { SAMPLE_ARRAYS } from "../../src/imagery/raster.js";

const SAMPLE_FORMATS = { uint8: 1, uint16: 1, int16: 2, float32: 3 };

/** A little-endian TIFF of one strip, unless `tags` say otherwise. Numbers are longs, or `{ doubles }`; text is text. */
export function encodeTiff(tags, strip = new Uint8Array(4)) {
  const all = { 256: 2, 257: 2, 258: 8, 262: 1, 273: 8, 279: strip.length, ...tags };
  const entries = Object.entries(all).filter(([, value]) => value !== undefined);
  const directory = Buffer.alloc(2 + 12 * entries.length + 4);
  const parts = [Buffer.from("II*\0\0\0\0\0"), strip, directory];
  parts[0].writeUInt32LE(8 + strip.length, 4);
  directory.writeUInt16LE(entries.length);
  for (const [index, [tag, value]] of entries.entries()) {
    const [type, values] =
      typeof value === "string"
        ? [2, Uint8Array.from(Buffer.from(`${value}\0`))]
        : value.doubles
          ? [12, Float64Array.from(value.doubles)]
          : [4, Uint32Array.from([value].flat())];
    const bytes = Buffer.from(values.buffer);
    const at = 2 + 12 * index;
    directory.writeUInt16LE(Number(tag), at);
    directory.writeUInt16LE(type, at + 2);
    directory.writeUInt32LE(values.length, at + 4);
    if (bytes.length <= 4) bytes.copy(directory, at + 8);
    else {
      directory.writeUInt32LE(
        parts.reduce((sum, part) => sum + part.length, 0),
        at + 8,
      );
      parts.push(bytes);
    }
  }
  return Buffer.concat(parts);
}

/**
 * A tiled GeoTIFF whose corner is `x` metres east and `y` metres south of a fixed place in UTM 33N. `value` is a
 * number, a number for each band, or a function of column, row and band. Three bytes a pixel are RGB unless named.
 */
export function geotiff(settings = {}) {
  const { size = 8, width = size, height = size, x = 0, y = 0, pixel = 1, epsg = 32633, tile = 16 } = settings;
  const { names, bands = names?.length ?? 3, type = "uint8", value = 1, nodata, alpha, metadata = "" } = settings;
  const { rgb = !names && type === "uint8" && bands - (alpha ? 1 : 0) === 3 } = settings;
  const [a, b, c, d, e, f] = settings.transform ?? [pixel, 0, 500000 + x, 0, -pixel, 4000000 - y];
  const valueAt = typeof value === "function" ? value : (_x, _y, band) => value[band] ?? value;
  const [across, down] = [Math.ceil(width / tile), Math.ceil(height / tile)];
  const samples = new SAMPLE_ARRAYS[type](across * down * tile * tile * bands);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const block = Math.floor(row / tile) * across + Math.floor(column / tile);
      const at = ((block * tile + (row % tile)) * tile + (column % tile)) * bands;
      for (let band = 0; band < bands; band++) samples[at + band] = valueAt(column, row, band);
    }
  }
  const tileBytes = samples.byteLength / (across * down);
  const items = names?.map((name, i) => `<Item name="DESCRIPTION" sample="${i}" role="description">${name}</Item>`);
  const tags = {
    256: width,
    257: height,
    258: Array(bands).fill(8 * samples.BYTES_PER_ELEMENT),
    262: rgb ? 2 : 1,
    273: undefined,
    277: bands,
    279: undefined,
    322: tile,
    323: tile,
    324: Array.from({ length: across * down }, (_, i) => 8 + i * tileBytes),
    325: Array(across * down).fill(tileBytes),
    338: alpha ? 2 : undefined,
    339: Array(bands).fill(SAMPLE_FORMATS[type]),
    34264: { doubles: [a, b, 0, c, d, e, 0, f, 0, 0, 0, 0, 0, 0, 0, 1] },
    34735: epsg ? [1, 1, 0, 2, 1024, 0, 1, epsg === 4326 ? 2 : 1, epsg === 4326 ? 2048 : 3072, 0, 1, epsg] : undefined,
    42112: items || metadata ? `<GDALMetadata>${items?.join("") ?? ""}${metadata}</GDALMetadata>` : undefined,
    42113: nodata === undefined ? undefined : String(nodata),
  };
  return encodeTiff(tags, new Uint8Array(samples.buffer));
}

/** A file of one uint16 band. */
export const bandFile = (value, more) => geotiff({ bands: 1, type: "uint16", value, ...more });

/** Bright squares of 8 px on a grid of 32: one feature each, for the threshold model. */
export const squares = (size = 64, more = {}) =>
  geotiff({ size, value: (x, y) => (x % 32 >= 8 && x % 32 < 16 && y % 32 >= 8 && y % 32 < 16 ? 255 : 10), ...more });

/** A picture of one colour. */
export function picture(size, [r, g, b, alpha]) {
  const background = { r, g, b, alpha: (alpha ?? 255) / 255 };
  return sharp({ create: { width: size, height: size, channels: alpha === undefined ? 3 : 4, background } });
}

const tileLon = (x, zoom) => (x / 2 ** zoom) * 360 - 180;

const tileLat = (y, zoom) => (Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** zoom))) * 180) / Math.PI;

/** The bounds of `count` by `count` tiles. */
export function tileBounds(x, y, zoom, count = 1) {
  return [tileLon(x, zoom), tileLat(y + count, zoom), tileLon(x + count, zoom), tileLat(y, zoom)];
}
