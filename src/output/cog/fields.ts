import type { RasterFormat } from "../../decoders/decoder.js";
import type { Affine, GeoKeys, Size } from "../../geo/grid.js";
import { TAGS } from "../../imagery/formats/tiff/tags.js";
import type { Class } from "../../model/model.js";
import { getClassColour } from "../colours.js";
import { escapeXml } from "../xml.js";
import { type CogField, encodeText } from "./directory.js";
import { sampleBytes } from "./pyramid.js";

const SAMPLE_FORMATS = { uint8: 1, uint16: 1, int32: 2, float32: 3 };
const [DEFLATE, GREY, PALETTE, INTERLEAVED, OVERVIEW] = [8, 1, 3, 1, 1];
const [RASTER_TYPE_KEY, PIXEL_IS_AREA] = [1025, 1];

function toColourMap(classes: Class[], entries: number): Uint16Array {
  const map = new Uint16Array(3 * entries);
  for (const entry of classes.filter(({ value }) => value >= 0 && value < entries)) {
    for (const [channel, level] of getClassColour(entry).entries()) map[channel * entries + entry.value] = level * 257;
  }
  return map;
}

/** How one level's pixels are stored. */
export function encodePixelFormat(size: Size, side: number, format: RasterFormat, classes: Class[], overview: boolean) {
  const bands = format.bands.length;
  const bits = 8 * sampleBytes(format);
  const paletted = bands === 1 && bits <= 16 && classes.length > 0;
  const fields: CogField[] = [
    [TAGS.ImageWidth, "long", [size.width]],
    [TAGS.ImageLength, "long", [size.height]],
    [TAGS.BitsPerSample, "short", Array(bands).fill(bits)],
    [TAGS.Compression, "short", [DEFLATE]],
    [TAGS.Photometric, "short", [paletted ? PALETTE : GREY]],
    [TAGS.SamplesPerPixel, "short", [bands]],
    [TAGS.PlanarConfiguration, "short", [INTERLEAVED]],
    [TAGS.TileWidth, "short", [side]],
    [TAGS.TileLength, "short", [side]],
    [TAGS.SampleFormat, "short", Array(bands).fill(SAMPLE_FORMATS[format.type])],
    encodeText(TAGS.GdalNodata, String(format.nodata ?? "nan")),
  ];
  if (overview) fields.push([TAGS.NewSubfileType, "long", [OVERVIEW]]);
  if (paletted) fields.push([TAGS.ColorMap, "short", toColourMap(classes, 2 ** bits)]);
  if (bands > 1) fields.push([TAGS.ExtraSamples, "short", Array(bands - 1).fill(0)]);
  return fields;
}

export function encodeGeotransform([a, b, c, d, e, f]: Affine): CogField[] {
  const northUp = b === 0 && d === 0 && a > 0 && e < 0;
  if (!northUp) return [[TAGS.ModelTransformation, "double", [a, b, 0, c, d, e, 0, f, 0, 0, 0, 0, 0, 0, 0, 1]]];
  return [
    [TAGS.ModelPixelScale, "double", [a, -e, 0]],
    [TAGS.ModelTiepoint, "double", [0, 0, 0, c, f, 0]],
  ];
}

/** Unit sizes, the ellipsoid and a projection's parameters are doubles even when they are whole numbers. */
function holdsDoubles(key: number): boolean {
  return [2053, 2055, 2057, 2058, 2059, 2061, 2062].includes(key) || (key >= 3077 && key <= 3096);
}

export function encodeGeoKeys(keys: GeoKeys): CogField[] {
  const entries: number[] = [];
  const doubles: number[] = [];
  let text = "";
  // Our geotransforms are PixelIsArea, whatever the imagery's was. Integer keys iterate in rising order, as TIFF needs.
  for (const [name, value] of Object.entries<GeoKeys[number]>({ ...keys, [RASTER_TYPE_KEY]: PIXEL_IS_AREA })) {
    const key = Number(name);
    if (typeof value === "string") {
      const ascii = `${value.replace(/[^ -~]/g, "?")}|`;
      entries.push(key, TAGS.GeoAsciiParams, ascii.length, text.length);
      text += ascii;
    } else if (typeof value === "number" && !holdsDoubles(key)) {
      entries.push(key, 0, 1, value);
    } else {
      const values = [value].flat();
      entries.push(key, TAGS.GeoDoubleParams, values.length, doubles.length);
      doubles.push(...values);
    }
  }
  const fields: CogField[] = [[TAGS.GeoKeyDirectory, "short", [1, 1, 0, entries.length / 4, ...entries]]];
  if (doubles.length > 0) fields.push([TAGS.GeoDoubleParams, "double", doubles]);
  if (text) fields.push(encodeText(TAGS.GeoAsciiParams, text));
  return fields;
}

/** The names of the bands and of the classes, where GDAL looks for them. */
export function encodeGdalMetadata(
  format: RasterFormat,
  classes: Class[],
  metadata: Record<string, string> = {},
): CogField {
  // GDAL unescapes a value once more after it has parsed the XML.
  const item = (attributes: string, value: string) => `<Item ${attributes}>${escapeXml(escapeXml(value))}</Item>`;
  const items = [
    ...Object.entries(metadata).map(([name, value]) => item(`name="${name}"`, value)),
    ...format.bands.map((name, band) => item(`name="DESCRIPTION" sample="${band}" role="description"`, name)),
    ...classes.map(({ value, name }) => item(`name="CLASS_${value}" sample="0"`, name)),
  ];
  return encodeText(TAGS.GdalMetadata, `<GDALMetadata>${items.join("\n")}</GDALMetadata>`);
}
