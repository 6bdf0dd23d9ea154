/**
 * ```ts
 * import { infer, loadModel } from "mlm-infer";
 *
 * const buildings = await infer("item.json", "./chips");
 *
 * const model = await loadModel("item.json", { provider: "cuda" });
 * for await (const feature of model.features("ortho.tif", { minArea: 4 })) console.log(feature);
 * await model.close();
 * ```
 */
export type {
  Imagery,
  InferOptions,
  Item,
  MapFeature,
  MapFeatures,
  MemoryRaster,
  Progress,
  RasterOptions,
  RasterResult,
} from "./api/types.js";
export { type ErrorCode, InferError } from "./errors.js";
export {
  check,
  diff,
  evaluate,
  infer,
  loadModel,
  optimize,
} from "./library/client.js";
export type { ChangeFeature, Changes, CompareSource, DiffOptions, EvalOptions } from "./library/compare-types.js";
export type { FeatureOptions, NodeModel as Model, OptimizeOptions, SaveOptions, SaveReport } from "./library/types.js";
export type { OptimizeReport } from "./optimize/report.js";
export type { CheckReport } from "./run/check-report.js";
export type { DiffReport, EvalReport } from "./vector/eval/report.js";
