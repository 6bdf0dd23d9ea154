import type { Affine, GeoKeys, Size } from "../../geo/grid.js";
import type { RasterFormat } from "../../heads/head.js";
import type { Class } from "../../model/model.js";
import { colourOf } from "../colours.js";
import { escapeXml } from "../xml.js";
import { type Field, textField } from "./directory.js";
import { sampleBytes } from "./pyramid.js";

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  samplesPerPixel: 277,
  planarConfiguration: 284,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
  pixelScale: 33550,
  tiePoint: 33922,
  transformation: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  gdalMetadata: 42112,
  gdalNodata: 42113,
};
const SAMPLE_FORMATS = { uint8: 1, uint16: 1, int32: 2, float32: 3 };
const [DEFLATE, GREY, PALETTE, INTERLEAVED, OVERVIEW] = [8, 1, 3, 1, 1];
const [RASTER_TYPE_KEY, PIXEL_IS_AREA] = [1025, 1];

function colourMap(classes: Class[], entries: number): Uint16Array {
  const map = new Uint16Array(3 * entries);
  for (const entry of classes.filter(({ value }) => value >= 0 && value < entries)) {
    for (const [channel, level] of colourOf(entry).entries()) map[channel * entries + entry.value] = level * 257;
  }
  return map;
}

/** How one level's pixels are stored. */
export function pixelFields(size: Size, side: number, format: RasterFormat, classes: Class[], overview: boolean) {
  const bands = format.bands.length;
  const bits = 8 * sampleBytes(format);
  const paletted = bands === 1 && bits <= 16 && classes.length > 0;
  const fields: Field[] = [
    [TAG.width, "long", [size.width]],
    [TAG.height, "long", [size.height]],
    [TAG.bitsPerSample, "short", Array(bands).fill(bits)],
    [TAG.compression, "short", [DEFLATE]],
    [TAG.photometric, "short", [paletted ? PALETTE : GREY]],
    [TAG.samplesPerPixel, "short", [bands]],
    [TAG.planarConfiguration, "short", [INTERLEAVED]],
    [TAG.tileWidth, "short", [side]],
    [TAG.tileHeight, "short", [side]],
    [TAG.sampleFormat, "short", Array(bands).fill(SAMPLE_FORMATS[format.type])],
    textField(TAG.gdalNodata, String(format.nodata ?? "nan")),
  ];
  if (overview) fields.push([TAG.subfileType, "long", [OVERVIEW]]);
  if (paletted) fields.push([TAG.colourMap, "short", colourMap(classes, 2 ** bits)]);
  if (bands > 1) fields.push([TAG.extraSamples, "short", Array(bands - 1).fill(0)]);
  return fields;
}

export function placeFields([a, b, c, d, e, f]: Affine): Field[] {
  const northUp = b === 0 && d === 0 && a > 0 && e < 0;
  if (!northUp) return [[TAG.transformation, "double", [a, b, 0, c, d, e, 0, f, 0, 0, 0, 0, 0, 0, 0, 1]]];
  return [
    [TAG.pixelScale, "double", [a, -e, 0]],
    [TAG.tiePoint, "double", [0, 0, 0, c, f, 0]],
  ];
}

/** Unit sizes, the ellipsoid and a projection's parameters are doubles even when they are whole numbers. */
function holdsDoubles(key: number): boolean {
  return [2053, 2055, 2057, 2058, 2059, 2061, 2062].includes(key) || (key >= 3077 && key <= 3096);
}

export function crsFields(keys: GeoKeys): Field[] {
  const entries: number[] = [];
  const doubles: number[] = [];
  let text = "";
  // Our geotransforms are PixelIsArea, whatever the imagery's was. Integer keys iterate in rising order, as TIFF needs.
  for (const [name, value] of Object.entries<GeoKeys[number]>({ ...keys, [RASTER_TYPE_KEY]: PIXEL_IS_AREA })) {
    const key = Number(name);
    if (typeof value === "string") {
      const ascii = `${value.replace(/[^ -~]/g, "?")}|`;
      entries.push(key, TAG.geoText, ascii.length, text.length);
      text += ascii;
    } else if (typeof value === "number" && !holdsDoubles(key)) {
      entries.push(key, 0, 1, value);
    } else {
      const values = [value].flat();
      entries.push(key, TAG.geoDoubles, values.length, doubles.length);
      doubles.push(...values);
    }
  }
  const fields: Field[] = [[TAG.geoKeys, "short", [1, 1, 0, entries.length / 4, ...entries]]];
  if (doubles.length > 0) fields.push([TAG.geoDoubles, "double", doubles]);
  if (text) fields.push(textField(TAG.geoText, text));
  return fields;
}

/** The names of the bands and of the classes, where GDAL looks for them. */
export function namesField(format: RasterFormat, classes: Class[]): Field {
  // GDAL unescapes a value once more after it has parsed the XML.
  const item = (attributes: string, value: string) => `<Item ${attributes}>${escapeXml(escapeXml(value))}</Item>`;
  const items = [
    ...format.bands.map((name, band) => item(`name="DESCRIPTION" sample="${band}" role="description"`, name)),
    ...classes.map(({ value, name }) => item(`name="CLASS_${value}" sample="0"`, name)),
  ];
  return textField(TAG.gdalMetadata, `<GDALMetadata>${items.join("\n")}</GDALMetadata>`);
}
