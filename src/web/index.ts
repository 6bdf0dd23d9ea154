/**
 * ```ts
 * import { infer } from "mlm-infer/web";
 *
 * const buildings = await infer("/models/item.json", fileInput.files);
 * ```
 */
export type {
  Imagery,
  InferOptions,
  Item,
  LoadedModel as Model,
  MapFeature,
  MapFeatures,
  MemoryRaster,
  Progress,
  RasterOptions,
  RasterResult,
} from "../api/types.js";
export { type ErrorCode, InferError } from "../errors.js";
export { infer, type Locations, loadModel, setLocations } from "./library.js";
