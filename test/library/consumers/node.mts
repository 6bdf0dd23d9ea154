import type * as Found from "mlm-infer";
import type * as Promised from "./promised.mjs";
import type { Expect, Plain, Same } from "./promised.mjs";

type Output = string | URL | (string | URL)[];

interface FeatureOptions extends Promised.InferOptions {
  summary?: string | URL;
  queue?: string | URL;
}

interface SaveOptions extends FeatureOptions {
  probabilities?: string | URL;
  stac?: string | URL;
  stacCollection?: string | URL;
  resume?: boolean;
  shard?: string;
}

interface SaveReport {
  files: string[];
  features: number;
  excluded?: number;
  scenes: number;
  tiles: number;
  blocks?: number;
}

/** A `SaveReport` that also passes for void, as program.mts shows. */
type Saved = Awaited<ReturnType<Found.Model["save"]>>;

interface Model extends Promised.Model<FeatureOptions> {
  save: (imagery: Promised.Imagery, output: Output, options?: SaveOptions) => Promise<Saved>;
}

interface CheckReport {
  runnable: boolean;
  model: string | null;
  bands: string[];
  classes: string[];
  problems: { level: "error" | "warning"; where: string; message: string }[];
  id?: string;
  dialect?: string;
  task?: string;
  dates?: number;
  inputs?: string[];
  plan: string[];
  tiles?: number;
  scenes: {
    id: string;
    datetime: string | null;
    cloudCover: number | null;
    item: string | null;
    bytes: number | null;
  }[];
  bytes: number | null;
}

type Check = (item: Promised.Item, imagery?: Promised.Imagery, options?: SaveOptions) => Promise<CheckReport>;

interface OptimizeOptions extends Promised.InferOptions {
  minAgreement?: number;
  force?: boolean;
}

interface OptimizeReport {
  agreement: number;
  speedup: number;
  metric: "area IoU" | "F1" | "equal classes" | "cosine";
  provider: string;
  tiles: { calibration: number; measured: number };
  candidates: { name: string; agreement: number | null; speedup: number | null; size: number; rejected?: string }[];
  outputs: string[];
}

type Optimize = (
  item: Promised.Item,
  imagery: Promised.Imagery,
  output: string | URL,
  options?: OptimizeOptions,
) => Promise<OptimizeReport>;

interface EvalMetrics {
  found: number;
  truth: number;
  matched: number;
  iou: number | null;
  precision: number | null;
  recall: number | null;
  f1: number | null;
}

type RankedMetrics = EvalMetrics & Record<"averagePrecision" | "bestF1" | "bestThreshold", number | null>;

interface FeatureReport extends RankedMetrics {
  kind: "features";
  threshold: number;
  unscored: number;
  classes: ({ class: string } & RankedMetrics)[];
}

interface RasterReport extends EvalMetrics {
  kind: "rasters";
  accuracy: number | null;
  classes: ({ class: string; value: number } & EvalMetrics)[];
  matrix: number[][];
}

interface DiffReport {
  kind: "features" | "rasters";
  counts: Record<"new" | "gone" | "kept" | "changed", number>;
}

type EvalOption =
  | ("iou" | "distance" | "ignoreClass" | "output" | "imagery" | "aoi" | "bbox" | "dstCrs" | "nodata" | "srcCrs")
  | ("bands" | "zoom" | "offline" | "header" | "headerHost" | "allowHosts" | "allowDirs")
  | ("signal" | "fetch" | "onProgress" | "onWarning");

declare const diff: typeof Found.diff;
const [given, written] = [await diff("a.gpkg", {}), await diff("a.tif", "b.tif", { output: "c.fgb" })];

export type Checks = [
  Expect<Same<Extract<Found.EvalReport, { kind: "features" }>, FeatureReport>>,
  Expect<Same<Extract<Found.EvalReport, { kind: "rasters" }>, RasterReport>>,
  Expect<Same<keyof Found.EvalOptions, EvalOption>>,
  Expect<Same<keyof Found.DiffOptions, EvalOption | "minArea" | "summary">>,
  Expect<Same<Awaited<ReturnType<typeof Found.evaluate>>, Found.EvalReport>>,
  Expect<Same<typeof written, DiffReport>>,
  Expect<Same<typeof given, Found.Changes>>,
  Expect<Same<typeof given.features, Found.ChangeFeature[]>>,
  Expect<Same<Found.Item, Promised.Item>>,
  Expect<Same<Found.MemoryRaster, Promised.MemoryRaster>>,
  Expect<Same<Found.RasterResult, Promised.RasterResult>>,
  Expect<Same<Found.RasterOptions, Promised.RasterOptions>>,
  Expect<Same<Found.Progress, Promised.Progress>>,
  Expect<Same<Found.InferOptions, Promised.InferOptions>>,
  Expect<Same<Found.MapFeature, Promised.MapFeature>>,
  Expect<Same<Found.MapFeatures, Promised.MapFeatures>>,
  Expect<Promised.HasProperties<Found.MapFeature["properties"]>>,
  Expect<Same<Found.ErrorCode, Promised.ErrorCode>>,
  Expect<Same<Found.InferError, Promised.InferError>>,
  Expect<Same<ConstructorParameters<typeof Found.InferError>, Promised.InferErrorArguments>>,
  Expect<Same<Plain<typeof Found.infer>, Promised.Infer>>,
  Expect<Same<typeof Found.loadModel, Promised.LoadModel<Model>>>,
  Expect<Same<Found.Model, Model>>,
  Expect<Same<Found.FeatureOptions, FeatureOptions>>,
  Expect<Same<Found.SaveOptions, SaveOptions>>,
  Expect<Same<Found.SaveReport, SaveReport>>,
  Expect<Saved extends SaveReport ? true : false>,
  Expect<Same<Found.CheckReport, CheckReport>>,
  Expect<Same<Plain<typeof Found.check>, Check>>,
  Expect<Same<Found.OptimizeOptions, OptimizeOptions>>,
  Expect<Same<Found.OptimizeReport, OptimizeReport>>,
  Expect<Same<Plain<typeof Found.optimize>, Optimize>>,
];
