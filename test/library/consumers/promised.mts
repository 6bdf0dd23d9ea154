// The public types, written out as they were released. A release may add to them here, and may change nothing else.
import type { Feature, FeatureCollection, Geometry } from "geojson";
import type * as Found from "mlm-infer/web";

type Mutual<A, B> = [A, B] extends [B, A] ? true : false;
/** Compares the keys too: an optional field that was renamed would still be assignable. */
export type Same<A, B> = Mutual<A, B> extends true ? Mutual<keyof A, keyof B> : false;
/** A generic function, as it is for an argument of no special type. */
export type Plain<Call extends (...args: never[]) => unknown> = (...args: Parameters<Call>) => ReturnType<Call>;
export type Expect<Check extends true> = Check;

export type Item = string | URL | Uint8Array | ArrayBuffer | Blob | object;
/** Its members are tried one by one, in program.mts. */
export type Imagery = Found.Imagery;

type Pixels = Found.MemoryRaster["data"];

export interface MemoryRaster {
  data: Pixels;
  width: number;
  height: number;
  bands: number | readonly string[];
  transform: ArrayLike<number>;
  crs: string | number;
  interleave?: "band" | "pixel" | undefined;
  nodata?: number | null | undefined;
  name?: string | undefined;
  datetime?: string | Date | undefined;
}

export interface RasterResult {
  data: Uint8Array | Uint16Array | Int32Array | Float32Array;
  width: number;
  height: number;
  bands: string[];
  transform: number[];
  crs: string;
  interleave: "band";
  nodata: number;
  name: string;
  datetime?: string;
  classes?: { value: number; name: string }[];
}

export interface RasterOptions extends Omit<InferOptions, "tags"> {
  probabilities?: boolean;
  maxBytes?: number;
}

export interface Progress {
  stage: "download" | "run";
  done: number;
  total?: number;
  step?: string;
}

type Constant = number | boolean | Constant[];

export interface InferOptions {
  model?: string;
  asset?: string;
  result?: string;
  offline?: boolean;
  requireChecksum?: boolean;
  rewrite?: boolean;
  header?: Record<string, string>;
  headerHost?: string[];
  provider?: "auto" | "cpu" | "cuda" | "webgpu" | "coreml" | "dml";
  device?: number;
  threads?: number;
  batchSize?: number;
  bands?: number[];
  nodata?: number;
  mask?: string;
  srcCrs?: string;
  bbox?: number[];
  aoi?: string | object;
  features?: string | object;
  band?: Record<string, string>;
  margin?: number;
  maxArea?: number;
  disjoint?: boolean;
  maxOverlap?: number;
  clip?: boolean;
  dstCrs?: string;
  zoom?: number;
  select?: Record<string, string>;
  collection?: string;
  datetime?: string | string[];
  maxCloud?: number;
  harmonize?: boolean;
  composite?: "first" | "median";
  maxScenes?: number;
  resolution?: number | "native";
  tileSize?: number;
  overlap?: number;
  perChip?: boolean;
  letterbox?: boolean;
  halveJpeg?: boolean;
  stretch?: number[];
  subtract?: number;
  divideBy?: number;
  mean?: number[];
  std?: number[];
  inputs?: Record<string, Constant>;
  threshold?: number;
  iou?: number;
  activation?: "none" | "sigmoid" | "softmax";
  channel?: number;
  seedThreshold?: number | "none";
  seedChannel?: number;
  boxLayout?:
    | `yolo${"v5" | "v6" | "v7" | "v8" | "x"}`
    | "obb"
    | "pose"
    | "end-to-end"
    | "detr"
    | "separate"
    | "separate-normalized"
    | "tensorflow";
  pooling?: "mean" | "class" | "none";
  outputCrop?: boolean;
  upsample?: boolean;
  tta?: boolean;
  classes?: string[];
  minClassValue?: number;
  grow?: number;
  minArea?: number;
  fillHoles?: number;
  simplify?: number;
  regularize?: boolean;
  geometry?: "polygon" | "line" | "point";
  exclude?: string | object;
  maxPixels?: number;
  allowHosts?: string[];
  allowDirs?: string[];
  tags?: Record<string, string> | string;
  signal?: AbortSignal;
  fetch?: typeof fetch;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

interface NamedProperties {
  class?: string;
  class_value?: number;
  score?: number;
  area_m2?: number;
  length_m?: number;
  squared?: boolean;
  datetime?: string | null;
  start_datetime?: string | null;
  end_datetime?: string | null;
  mean?: number | null;
  scores?: Record<string, number>;
  embedding?: number[];
  keypoints?: ([longitude: number, latitude: number, confidence?: number] | null)[];
  source: string;
}

interface Properties extends NamedProperties {
  [name: string]: unknown;
}

/** The index signature would hide a property that was renamed, so each is looked up. */
export type HasProperties<Found extends Record<string, unknown>> = Mutual<
  { [Name in keyof NamedProperties]-?: [Found[Name]] },
  { [Name in keyof NamedProperties]-?: [NamedProperties[Name]] }
>;

export type MapFeature = Feature<Geometry, Properties>;
export type MapFeatures = FeatureCollection<Geometry, Properties>;

type Disposal = Pick<Found.Model, keyof Found.Model & symbol>;

export interface Model<Options = InferOptions> extends Disposal {
  readonly name: string;
  readonly task: string;
  readonly classes: { value: number; name: string }[];
  readonly provider: string;
  readonly verified: boolean;
  readonly notice?: string;
  features: (imagery: Imagery, options?: Options) => AsyncGenerator<MapFeature, void>;
  infer: (imagery: Imagery, options?: Options) => Promise<MapFeatures>;
  raster: (imagery: Imagery, options?: RasterOptions) => Promise<RasterResult>;
  close: () => Promise<void>;
}

export type Infer = (item: Item, imagery: Imagery, options?: InferOptions) => Promise<MapFeatures>;
export type LoadModel<Loaded> = (item: Item, options?: InferOptions) => Promise<Loaded>;

export type ErrorCode =
  | "item"
  | "model"
  | "imagery"
  | "option"
  | "checksum"
  | "provider"
  | "network"
  | "output"
  | "limit"
  | "forbidden"
  | "aborted"
  | "internal";

export interface InferError extends Error {
  readonly name: "InferError";
  readonly code: ErrorCode;
  readonly hint: string | undefined;
}

export type InferErrorArguments = [
  code: ErrorCode,
  message: string,
  details?: { hint?: string; cause?: unknown } | undefined,
];
