// What a caller gave as imagery, checked before any work.
import { InferError } from "../errors.js";
import { type CheckedRaster, checkRaster } from "./check-raster.js";
import { describeValue, getTypeName } from "./describe-value.js";
import type { Item, MemoryRaster } from "./types.js";

/** Pixels, or what a host sends in its own way. */
export type CheckedImagery = { raster: CheckedRaster } | { input: Item };

const KINDS =
  "a path, a URL, an image's bytes, parsed STAC or TileJSON, or { data, width, height, bands, transform, crs }";
const BYTES = /^(Blob|File|(Shared)?ArrayBuffer)$/;
const STAC_TYPES: unknown[] = ["Feature", "FeatureCollection", "Collection", "Catalog"];

/** Whether it holds any imagery is for the finders to say. */
const isDocument = (given: object) =>
  STAC_TYPES.includes(Reflect.get(given, "type")) ||
  ["assets", "features", "links", "tiles"].some((key) => key in given);

function checkOne(given: unknown): CheckedImagery {
  if (typeof given === "string" || given instanceof URL) return { input: given };
  const isObject = typeof given === "object" && given !== null;
  const isPending = isObject && ("then" in given || Symbol.asyncIterator in given || given instanceof Response);
  if (isObject && !isPending) {
    if (ArrayBuffer.isView(given) || BYTES.test(getTypeName(given)) || isDocument(given)) return { input: given };
    if ("data" in given && !("type" in given && given.type === "Buffer"))
      return { raster: checkRaster(given as MemoryRaster) };
  }
  const message = `Found ${describeValue(given)} where imagery was expected.`;
  const hint = isPending ? "Wait for its bytes, and give those." : `Give ${KINDS}.`;
  throw new InferError(isObject && !isPending ? "imagery" : "option", message, { hint });
}

/** An entry for each input. A list within the list, such as a FileList, counts as its entries. */
export function checkImagery(given: unknown): CheckedImagery[] {
  const toList = (value: unknown) =>
    Array.isArray(value) || getTypeName(value) === "FileList" ? Array.from(value as unknown[]) : [value];
  return toList(given).flatMap(toList).map(checkOne);
}
