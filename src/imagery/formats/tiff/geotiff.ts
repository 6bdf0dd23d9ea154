// The GeoTIFF tags: geotransform and GeoKeys.
import type { Affine, GeoKeys } from "../../../geo/grid.js";
import { type DatasetInfo, fromPixelCentres } from "../format.js";
import type { Ifd } from "./directory.js";

const RASTER_TYPE_KEY = 1025;
const PIXEL_IS_POINT = 2;
/** The tags that a key's value may be in. */
const LOCATION = { itself: 0, keys: 34735, doubles: 34736, text: 34737 };

async function readGeoKeys(ifd: Ifd): Promise<GeoKeys | undefined> {
  const table = await ifd.numbers("GeoKeyDirectory");
  if (table.length < 8) return undefined;
  const doubles = await ifd.numbers("GeoDoubleParams");
  const text = await ifd.bytes("GeoAsciiParams");
  const keys: GeoKeys = {};
  // Keys do not share values, so together they hold no more than the tags do.
  let unclaimed = table.length + doubles.length + text.length;
  for (let at = 4; at + 4 <= Math.min(table.length, 4 + 4 * table[3]); at += 4) {
    const [key, location, count, value] = table.slice(at, at + 4);
    if (location === LOCATION.itself) keys[key] = value;
    else if (count > unclaimed) continue;
    else if (location === LOCATION.text)
      keys[key] = new TextDecoder().decode(text.slice(value, value + count)).replace(/\|?\0?$/, "");
    else {
      const source = location === LOCATION.doubles ? doubles : location === LOCATION.keys ? table : [];
      const values = source.slice(value, value + count);
      if (values.length > 0) keys[key] = values.length === 1 ? values[0] : values;
    }
    if (location !== LOCATION.itself) unclaimed -= count;
  }
  return keys;
}

async function readTransform(ifd: Ifd): Promise<Affine | undefined> {
  const [scaleX, scaleY] = await ifd.numbers("ModelPixelScale");
  if (scaleX && scaleY && ifd.count("ModelTiepoint") >= 6) {
    const [column, row, , x, y] = await ifd.numbers("ModelTiepoint");
    // GDAL treats a negative Y scale as a writer's mistake, not as a south-up image.
    const down = -Math.abs(scaleY);
    return [scaleX, 0, x - column * scaleX, 0, down, y - row * down];
  }
  const matrix = await ifd.numbers("ModelTransformation");
  return matrix.length === 16 ? [matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]] : undefined;
}

export async function readGeoreferencing(ifd: Ifd): Promise<Pick<DatasetInfo, "transform" | "crs" | "needsWarp">> {
  const keys = await readGeoKeys(ifd);
  const transform = await readTransform(ifd);
  if (transform)
    return {
      crs: keys,
      transform: keys?.[RASTER_TYPE_KEY] === PIXEL_IS_POINT ? fromPixelCentres(transform) : transform,
    };
  if (ifd.count("ModelTiepoint") > 0) return { crs: keys, needsWarp: "control points" };
  return { crs: keys, needsWarp: ifd.count("RpcCoefficients") > 0 ? "RPCs" : undefined };
}
