import type { StoredFile } from "../io/store.js";
import type { Options } from "../options.js";
import type { Problem } from "./report.js";
import type { Task } from "./task.js";

export type TensorType = `float${16 | 32 | 64}` | `${"int" | "uint"}${8 | 16 | 32 | 64}` | "bool";

export type Interpolation = "nearest" | "linear" | "cubic" | "area" | "lanczos4";

/** Parsed arithmetic over numbered arrays. Plain JSON. */
export type Expression = number | { input: number } | { call: string; args: Expression[] };

/** One step of a channel's scaling. */
export type ScalingStep =
  | { kind: "linear"; gain: number; bias: number }
  | { kind: "clamp"; min?: number; max?: number }
  /** Input 0 is the channel. */
  | { kind: "expression"; expression: Expression }
  /** `(x - mean) / (stddev + epsilon)`, by the tile's own statistics: of this channel, or of all when `joint`. */
  | { kind: "standardize"; epsilon: number; joint: boolean }
  /** `(x - low) / (high - low + epsilon)`, between two of the tile's own percentiles. */
  | { kind: "stretch"; percentiles: [low: number, high: number]; epsilon: number; joint: boolean };

export interface ModelBand {
  name?: string;
  commonName?: string;
  scale?: number;
  offset?: number;
  /** Its centre, in micrometres. */
  wavelength?: number;
}

/** How one date's pixels become that date's channels. The fields are applied in this order. */
export interface Preprocessing {
  /** What is read from the imagery. */
  bands: ModelBand[];
  /** One expression over `bands` for each channel. Undefined when the channels are the bands. */
  derive?: Expression[];
  resize?: Interpolation | "crop" | "pad";
  /** The steps of each channel: as many lists as there are channels, for one date or for all dates. */
  scaling: ScalingStep[][];
  /** One expression over the scaled channels for each channel of the tensor. */
  mix?: Expression[];
  /** Set when the item's only scaling is a function that cannot be run and has no profile. */
  opaqueFunction?: string;
}

/** A `pixel` axis holds all of a tile's pixels in a row, as scikit-learn's models take them. */
export type InputAxis = "batch" | "time" | "band" | "height" | "width" | "pixel";

/** One input of the graph. The dates' channels fill the inputs in order. */
export interface InputBinding {
  name: string;
  type: TensorType;
  axes: InputAxis[];
  /** The length of the `time` axis, or 1. */
  times: number;
  /** Set when that length is dynamic in both graph and item. */
  dynamicTime?: true;
  /** The length of the `band` axis, or 1. */
  channels: number;
}

/** An input of the graph that is not an image. */
export interface AuxiliaryInput {
  name: string;
  type: TensorType;
  /** -1 for a dynamic dimension. Undefined when not even the rank is known. */
  shape?: number[];
}

/** What is known of a tile besides its pixels, and can fill an auxiliary input. */
export type TileFact = "mask" | "size" | "wavelengths" | "gsd" | "location" | "dates";

/** An auxiliary input, with what feeds it. */
export interface AuxiliaryBinding extends Pick<AuxiliaryInput, "name" | "type"> {
  /** For one tile. A name stands for that size of the tile. */
  shape: (number | "height" | "width" | "pixel")[];
  /** Whether it has no batch axis. */
  shared: boolean;
  source: "constant" | TileFact;
  /** A constant's, or what stands in for a fact on a trial tile. They are repeated until the shape is full. */
  values: number[];
}

/** A processing function, or the formula of a band. */
export interface Formula {
  where: string;
  format: string;
  expression: string;
}

/** A band as an input lists it. */
export interface ListedBand {
  name?: string;
  formula?: Formula;
}

export interface DeclaredScaling {
  where: string;
  /** The steps of each band, or one list for all. */
  steps: ScalingStep[][];
}

/** All that is said of one image input, before any option of a run chooses. */
export interface InputCandidates extends Pick<Preprocessing, "resize" | "opaqueFunction"> {
  /** The item's name for it, which may be a mere label, and so not the graph's. */
  label?: string;
  /** Its `channels` are -1 where neither graph nor item gives a number. */
  binding: InputBinding;
  /** The path of its bands in the item. */
  where: string;
  bands: ListedBand[];
  /** If it lists none: how many to feed where the graph leaves that open, and whether three are RGB. */
  unlisted: { count: number; rgb: boolean };
  /** Whether dates are stacked along the band axis. */
  stacked?: boolean;
  /** The arithmetic `pre_processing_function`s. */
  functions: Formula[];
  /**
   * `metadata` is a fallback that any flag replaces: the ONNX file's for an item that is silent, or most profiles'.
   * `missing` is what to report if no flag gives one either.
   */
  scaling: Partial<Record<"declared" | "profile" | "metadata", DeclaredScaling>> & { missing?: Problem };
}

export interface Candidates {
  inputs: InputCandidates[];
  bandDefinitions: ModelBand[];
}

/** One output of the graph. */
export interface OutputBinding {
  name: string;
  type: TensorType;
  /** -1 for a dynamic dimension. */
  shape: number[];
  /** The item's `dim_order`, where it describes this tensor. */
  dimensions?: string[];
  /** The last operator that changes values, such as Sigmoid, Softmax or Conv. */
  lastOperator: string;
  /** The same for each of the tensors that it joins, where they differ: a sigmoid's mask beside a distance. */
  heads?: string[];
  /** For a table of dynamic length: the row counts at which the graph may truncate it (max detections). */
  rowLimits?: number[];
  /** Set for labels that are strings. The session gives each one's class value in its place. */
  text?: { values: [label: string, value: number][] };
  /** Set for a ZipMap's output: the tensor of probabilities that is computed in its place. */
  zipped?: string;
  /** The class of each channel, where the graph's own labels tell. */
  columnClasses?: Class[];
  /** The names of its channels, where the item gives `bands` or `variables`. */
  bandNames?: string[];
  /** Whether its bands are the input's, and so may take their names. */
  superResolution?: boolean;
  /** Computes each band of a regression's raster from the channels. There may be more bands than channels. */
  bandExpressions?: Expression[];
}

/** The input number by which a band's expression means its own channel, or the first if it has none. */
export const OWN_CHANNEL = -1;

export interface Class {
  value: number;
  name: string;
  /** Six hex digits. */
  colour?: string;
  nodata?: boolean;
}

/** An item of any dialect, checked against its graph. It depends on `LoadOptions` alone, and serves any run. */
export interface Model {
  id: string;
  name: string;
  description?: string;
  /** A line that each run shows. It is no warning: nothing is wrong with the run. */
  notice?: string;
  /** Set when the item picks a channel, and --model gives a file that may have been made for its predecessor. */
  channelInDoubt?: boolean;
  /** As the item names it. */
  architecture?: string;
  /** The satellites and instruments that the item names, which say what its band numbers mean. */
  platform?: string;
  /** Where the item was read from, without secrets. */
  href?: string;
  /** The item as it was written, or one made for a bare ONNX file. */
  item: Record<string, unknown>;
  task: Task;
  /** Their sizes are known only once the model is resolved. */
  inputs: Pick<InputBinding, "name" | "type" | "axes">[];
  auxiliaryInputs: AuxiliaryInput[];
  candidates: Candidates;
  /** A size is undefined where it is dynamic in both graph and item. `fixed` when the graph takes no other. */
  tile: { width?: number; height?: number; fixed: boolean };
  /** Set when chips are letterboxed: the padding value, from 0 to 255. */
  letterbox?: number;
  batch: { fixed?: number; suggested?: number };
  /** Every output tensor, the chosen result first. */
  outputs: OutputBinding[];
  /** Whether the graph has a NonMaxSuppression node. */
  hasNms: boolean;
  /** Set when it has this operator, whose weights ONNX Runtime may let saturate. */
  hasQLinearMatMul?: true;
  /** Set when it computes in 8 bits. */
  isQuantized?: true;
  /** In order of value. Empty when the item names none. */
  classes: Class[];
  /** A regression's `post_processing_function`. Input 0 is the value. */
  conversion?: Expression;
  /** What the model was trained at: a GSD in metres, or a web map zoom level. */
  resolution?: { metres: number } | { zoom: number };
  accelerator: { name?: string; constrained: boolean };
  /** What the item, its profile and the ONNX file's metadata set, merged in that order of rank. */
  defaults: Options;
  /** A default that can be turned into pixels only once the tile size is known. */
  overlap?: { share: number } | { stride: number };
  /** The ONNX file's `metadata_props`. */
  metadata: Record<string, string>;
  weights: Weights;
  /** Set when it was trained only inside given features, so that its answers elsewhere mean nothing. */
  needsFeatures?: boolean;
  /** Set for a promptable model, whose own graph is then the image encoder. */
  promptDecoder?: PromptDecoder;
}

/** `href` is the ONNX file's link, and `externalData` is keyed by the locations that the graph uses. */
export type Weights = StoredFile & { href: string; externalData: Record<string, StoredFile> };

/** What an input of a prompt decoder takes. `mask` is an earlier answer to refine, and `size` that of the image. */
export type PromptRole = "embedding" | "points" | "labels" | "boxes" | "mask" | "hasMask" | "size";

/** The second graph of a promptable model, from an image's embedding and a prompt to masks and their scores. */
export interface PromptDecoder {
  weights: Weights;
  /** -1 for a dynamic dimension. */
  inputs: { name: string; type: TensorType; shape: number[]; role: PromptRole }[];
  /** The names of two outputs. */
  masks: string;
  scores: string;
  hasQLinearMatMul?: true;
}

export interface ResolvedInputs {
  preprocessing: Preprocessing;
  dates: number;
  inputs: InputBinding[];
}

/** A model as one run feeds it. Only plan/resolve.ts makes one. */
export type ResolvedModel = Omit<Model, "inputs"> & ResolvedInputs & { auxiliary: AuxiliaryBinding[] };
