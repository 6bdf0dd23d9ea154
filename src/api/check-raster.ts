// Checks pixels that are given as an array. Nothing else says what they are, so a slip would give a wrong map.
import { formatSize } from "../base/format.js";
import { asList, asObject } from "../base/json.js";
import { parsePeriod } from "../base/period.js";
import { InferError } from "../errors.js";
import type { Affine } from "../geo/grid.js";
import { MAX_BANDS } from "../imagery/formats/format.js";
import {
  countBands,
  HELD_ARRAYS,
  type HeldHeader,
  type HeldLayout,
  measurePixelBytes,
} from "../imagery/held-pixels.js";
import { PART_BYTES } from "../run/workers/rpc.js";
import { describeValue, getTypeName } from "./describe-value.js";
import type { MemoryRaster, PixelArray } from "./types.js";

export interface CheckedRaster {
  header: HeldHeader;
  /** One array for each band, or one for all if they are interleaved by pixel. They share the caller's memory. */
  planes: PixelArray[];
  /** Whether each band came as an array of its own, which leaves no doubt of the interleaving. */
  isListed: boolean;
}

/** The most that a Blob holds in Node 20. */
const MAX_BYTES = 2 ** 32 - 1;
const MAX_SIDE = 512;
const WIDENED: Record<string, HeldLayout["array"]> = {
  Uint8ClampedArray: "Uint8Array",
  Float16Array: "Float32Array",
  BigInt64Array: "Float64Array",
  BigUint64Array: "Float64Array",
};
const OPTIONAL_FIELDS = ["interleave", "nodata", "name", "datetime"];
const ORDER = "[pixel width, 0, left, 0, -pixel height, top], as rasterio and STAC's proj:transform have it";

function refuse(problem: string, hint: string): never {
  throw new InferError("imagery", `The imagery's ${problem}.`, { hint });
}

function refuseField(field: string, found: unknown, expected: string, hint: string): never {
  refuse(`${field} is ${found === undefined ? "missing" : describeValue(found)}; expected ${expected}`, hint);
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) > 0;

/** Other fields are allowed, as those of a reader's own result. But one of these, misspelt, would be lost in silence. */
function checkSpelling(raster: MemoryRaster): void {
  for (const key of Object.keys(raster)) {
    const meant = key.toLowerCase().replaceAll("_", "");
    if (meant !== key && OPTIONAL_FIELDS.includes(meant) && !(meant in raster))
      refuse(`${key} is not one of its fields`, `Spell it ${meant}.`);
  }
}

export function checkRaster(raster: MemoryRaster): CheckedRaster {
  checkSpelling(raster);
  const { layout, planes } = checkPixels(raster);
  const { crs, nodata, name } = raster;
  if (crs != null && typeof crs !== "string" && !isCount(crs))
    refuseField("crs", crs, "text or an EPSG code", 'Give "EPSG:32633", 32633, WKT or a PROJ string.');
  if (nodata != null && typeof nodata !== "number")
    refuseField("nodata", nodata, "a number", "Give one for all bands.");
  if (name != null && typeof name !== "string") refuseField("name", name, "text", "Leave it out.");
  const classes = asList(Reflect.get(raster, "classes")).map(asObject);
  const header = {
    layout,
    transform: checkTransform(raster.transform),
    crs: crs?.toString(),
    nodata: nodata ?? undefined,
    name: name || undefined,
    datetime: checkDatetime(raster.datetime),
    classNames: Object.fromEntries(classes.map(({ value, name }) => [value, String(name)])),
  };
  return { header, planes, isListed: Array.isArray(raster.data) && planes.length > 1 };
}

function checkPixels({ data, width, height, bands, interleave: stated }: MemoryRaster) {
  const given = (Array.isArray(data) ? data : [data]) as PixelArray[];
  const type = getTypeName(given[0]);
  const array = WIDENED[type] ?? type;
  if (!Object.hasOwn(HELD_ARRAYS, array) || given.some((one) => getTypeName(one) !== type)) {
    const hint = "Wrap the values in a Uint8Array, a Uint16Array, a Float32Array or the like.";
    refuseField("data", data, "a typed array, or one of the same type for each band", hint);
  }
  for (const [field, size] of Object.entries({ width, height }))
    if (!isCount(size)) refuseField(field, size, "a whole number above 0", "Give it in pixels.");
  const isNamed = Array.isArray(bands) && bands.every((name) => typeof name === "string");
  const count = isNamed ? bands.length : bands;
  if (!isCount(count) || count > MAX_BANDS) {
    const hint = 'Give one such as 3, or ["red", "green", "blue"].';
    refuseField("bands", bands, `their number, up to ${MAX_BANDS}, or a list of their names`, hint);
  }
  const interleave = stated ?? "band";
  if (interleave !== "band" && (interleave !== "pixel" || given.length > 1)) {
    const expected = given.length > 1 ? '"band", as data has an array for each band' : '"band" or "pixel"';
    refuseField("interleave", interleave, expected, 'rasterio and numpy give "band", and sharp and ImageData "pixel".');
  }

  const pixels = width * height;
  const isWhole = given.length === 1;
  const misfit = given.find(({ length }) => length !== pixels * (isWhole ? count : 1));
  if (misfit || !(isWhole || given.length === count)) {
    const found = `${isWhole ? "" : `${given.length} arrays of `}${(misfit ?? given[0]).length} values`;
    const needed = `${width} by ${height} pixels in ${count} ${count === 1 ? "band" : "bands"} take ${pixels * count}`;
    const fitting = isWhole ? given[0].length / pixels : given.length;
    const guess = isCount(fitting) && fitting !== count ? ` That would be right for bands: ${fitting}.` : "";
    refuse(`data has ${found}, and ${needed}`, `Check width, height, bands and the array's type.${guess}`);
  }

  const layout: HeldLayout = { width, height, array, bands: isNamed ? [...bands] : count, interleave, side: MAX_SIDE };
  const bytes = measurePixelBytes(layout);
  if (pixels * bytes > MAX_BYTES) {
    const message = `The imagery's data takes ${formatSize(pixels * bytes)}, and the limit is ${formatSize(MAX_BYTES)}.`;
    throw new InferError("limit", message, { hint: "Give it as a list of pieces that touch. They are one mosaic." });
  }
  while (layout.side ** 2 * bytes > PART_BYTES) layout.side /= 2;
  const cut = (_: unknown, band: number) => given[0].subarray(band * pixels, (band + 1) * pixels);
  return { layout, planes: isWhole && interleave === "band" ? Array.from({ length: countBands(layout) }, cut) : given };
}

/** 1 for a square pixel at any rotation, and 0 for one with no area. */
const measureSquareness = ([a, b, , d, e]: Affine) =>
  (2 * Math.abs(a * e - b * d)) / (a * a + b * b + d * d + e * e) || 0;

function checkTransform(given: unknown): Affine {
  const numbers = Array.isArray(given) || ArrayBuffer.isView(given) ? Array.from(given as number[]) : [];
  const isMatrix = numbers.length === 9 && `${numbers.slice(6)}` === "0,0,1";
  if (!(numbers.length === 6 || isMatrix) || !numbers.every(Number.isFinite))
    refuseField("transform", given, "six numbers", `Give ${ORDER}.`);
  const [a, b, c, d, e, f] = numbers;
  const [own, fromGdal]: Affine[] = [
    [a, b, c, d, e, f],
    [b, c, a, e, f, d],
  ];
  const found = `transform [${own.join(", ")}]`;
  if (`${own}` === "1,0,0,0,1,0") refuse(`${found} is that of an image that is not georeferenced`, `Give ${ORDER}.`);
  if (b === 0 && d === 0 && a * e !== 0) return own;
  // In another order, a corner's coordinates stand where a pixel's size should, and make the pixel a sliver.
  if (measureSquareness(fromGdal) > measureSquareness(own) + 0.1)
    refuse(
      `${found} is in the order of a GDAL geotransform`,
      `Give [${fromGdal.join(", ")}], which is rasterio's order.`,
    );
  if (measureSquareness(own) < 0.01) refuse(`${found} gives pixels next to no area`, `Give ${ORDER}.`);
  return own;
}

function checkDatetime(given: unknown): string | undefined {
  if (given === undefined || given === null) return undefined;
  const text = getTypeName(given) === "Date" ? (given as Date).toJSON() : given;
  if (typeof text === "string" && /^\d{4}-\d\d-\d\d[^/]*$/.test(text) && parsePeriod(text))
    return text.trim().toUpperCase().replace(" ", "T");
  refuseField("datetime", given, "a Date or a date in ISO 8601", 'Give one such as "2025-06-15T10:30:00Z".');
}
