import { InferError } from "../errors.js";

/** For a CRS that is missing or wrong. */
export const CRS_HINT =
  "If you know its CRS, give it with --src-crs, as in --src-crs EPSG:32633. That does not reproject the imagery.";
/** For one that is correct but unsupported. Overriding it would misplace the imagery. */
export const WARP_HINT = "Warp the imagery to a supported CRS, as in: gdalwarp -t_srs EPSG:4326 in.tif warped.tif";

/** For a definition that is broken, or is not tied to the Earth. */
export function invalidCrs(message: string): InferError {
  return new InferError("imagery", message, { hint: CRS_HINT });
}

/** For a definition that may be valid, and that GDAL may support. */
export function unsupportedCrs(message: string, cause?: unknown): InferError {
  return new InferError("imagery", message, { hint: WARP_HINT, cause });
}

/** A name from a file, fit for a message. */
export function tidyName(name: string): string {
  return name
    .replace(/[\p{C}\s]+/gu, " ")
    .slice(0, 80)
    .trim();
}
