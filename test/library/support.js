/** Bright squares of 8 px on a grid of 32, in red alone where `x` is under 32: bands that are mixed up give others. */
export const paint = (x, y, band) =>
  x % 32 >= 8 && x % 32 < 16 && y % 32 >= 8 && y % 32 < 16 && (x >= 32 || band === 0) ? 255 : 10;

/** The pixels of `geotiff()` with the same settings, as an array. */
export function pixels(settings = {}) {
  const { size = 64, width = size, height = size, x = 0, y = 0, value = paint, Type = Uint8Array, ...rest } = settings;
  const { bands = 3, interleave } = rest;
  const count = bands.length ?? bands;
  const data = new Type(width * height * count);
  const convert = typeof data[0] === "bigint" ? BigInt : Number;
  for (let band = 0; band < count; band++) {
    for (let at = 0; at < width * height; at++) {
      const to = interleave === "pixel" ? at * count + band : band * width * height + at;
      data[to] = convert(value(at % width, Math.floor(at / width), band));
    }
  }
  return { data, width, height, bands, transform: [1, 0, 500000 + x, 0, -1, 4000000 - y], crs: "EPSG:32633", ...rest };
}
