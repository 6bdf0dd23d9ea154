import { createServer } from "node:http";
import sharp from "sharp";
import { createIo } from "../../src/assets/create-io.js";
import { whole } from "../../src/geo/grid.js";
import { openScenes } from "../../src/imagery/open.js";
import { SAMPLE_ARRAYS } from "../../src/imagery/raster.js";
import { createReader } from "../../src/imagery/read/reader.js";
import { nodeCodecs } from "../../src/node/codecs.js";
import { nodeFiles } from "../../src/node/files.js";
import { tiffOf } from "../formats/support.js";

export const RGB = ["red", "green", "blue"];
const SAMPLE_FORMATS = { uint8: 1, uint16: 1, int16: 2, float32: 3 };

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
  return tiffOf(tags, new Uint8Array(samples.buffer));
}

/** A file of one uint16 band. */
export const bandFile = (value, more) => geotiff({ bands: 1, type: "uint16", value, ...more });

/** A picture of one colour. */
export function picture(size, [r, g, b, alpha]) {
  const background = { r, g, b, alpha: (alpha ?? 255) / 255 };
  return sharp({ create: { width: size, height: size, channels: alpha === undefined ? 3 : 4, background } });
}

export function ioOf(files = {}, access = {}) {
  const toBytes = (content) =>
    content instanceof Uint8Array
      ? content
      : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
  const blobs = Object.fromEntries(Object.entries(files).map(([name, content]) => [name, toBytes(content)]));
  return createIo({ fetch, codecs: nodeCodecs, files: nodeFiles }, { ...access, blobs });
}

/** Opens files in memory. The scenes go through JSON, as they do on their way to a worker. */
export async function open(
  files,
  { args = Object.keys(files), wanted = RGB, dates = 1, io = ioOf(files), ...options } = {},
) {
  const bands = wanted.map((band) => (typeof band === "string" ? { name: band } : band));
  const warnings = [];
  const found = await openScenes(args, { bands, dates }, options, io, (message) => warnings.push(message));
  const scenes = JSON.parse(JSON.stringify(found));
  const read = async (layer, window = whole(layer.grid), level = 0) => {
    const reader = createReader(io);
    return reader.read(layer, level, window).finally(() => reader.close());
  };
  /** What the model would be fed at a pixel of each layer. */
  const fed = (scene = scenes[0], x = 0, y = 0) =>
    Promise.all(
      scene.bands.map(async ({ layer, index }) => {
        const pixels = await read(scene.layers[layer], { x, y, width: 1, height: 1 });
        return pixels?.data[index];
      }),
    );
  return { scenes, scene: scenes[0], names: scenes.map(({ name }) => name), warnings, read, fed, io };
}

/** The message and the hint with which opening fails. */
export function refusal(files, settings) {
  return open(files, settings).then(
    () => "It was not refused.",
    (error) => `${error.code}: ${error.message} ${error.hint}`,
  );
}

/** A loopback server. `find` gives a path's bytes, a status, or nothing for 404. */
export async function serve(find, { ranges = true } = {}) {
  const seen = { paths: [], bytes: 0 };
  const server = createServer(async (request, response) => {
    seen.paths.push(request.url);
    const found = (await find(request.url.split("?")[0])) ?? 404;
    if (typeof found === "number") return response.writeHead(found).end();
    const range = ranges && /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? "");
    const start = range ? Number(range[1]) : 0;
    const body = found.subarray(start, range?.[2] ? Number(range[2]) + 1 : undefined);
    const headers = range ? { "content-range": `bytes ${start}-${start + body.length - 1}/${found.length}` } : {};
    seen.bytes += body.length;
    response.writeHead(range ? 206 : 200, { ...headers, "content-length": body.length, etag: '"1"' }).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    seen,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

export const tileLon = (x, zoom) => (x / 2 ** zoom) * 360 - 180;
export const tileLat = (y, zoom) => (Math.atan(Math.sinh(Math.PI * (1 - (2 * y) / 2 ** zoom))) * 180) / Math.PI;

/** The bounds of `count` by `count` tiles. */
export function tileBounds(x, y, zoom, count = 1) {
  return [tileLon(x, zoom), tileLat(y + count, zoom), tileLon(x + count, zoom), tileLat(y, zoom)];
}
