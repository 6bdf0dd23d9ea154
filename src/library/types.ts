// The public types that only Node has. No name here may change.
import type { ImageryOr, InferOptions, LoadedModel, MapFeature, MapFeatures } from "../api/types.js";

export type OutputPaths = string | URL | (string | URL)[];

/** Of a call that gives its features to the caller. */
export interface FeatureOptions extends InferOptions {
  /** A .csv or .json file for the count and area of each class, by zone. */
  summary?: string | URL;
  /** A Redis, whose workers compute the blocks. */
  queue?: string | URL;
}

export interface SaveOptions extends FeatureOptions {
  /** A .tif file that also gets each class's probability, a band each. */
  probabilities?: string | URL;
  /** A .json file for a STAC Item that describes the result. */
  stac?: string | URL;
  /** A STAC Collection that this item is added to. It is made if need be. */
  stacCollection?: string | URL;
  /** Keeps finished blocks beside the output, and goes on from any that are there. */
  resume?: boolean;
  /** Such as "2/8": computes only that share of the blocks, for a later `resume` to stitch. */
  shard?: string;
}

export interface SaveReport {
  /** Absolute paths: the outputs, one for each scene with `{name}`, and then any others. A shard has its folder. */
  files: string[];
  /** How many were written. It is 0 where no output takes features. */
  features: number;
  /** With `exclude`: how many features that dropped. */
  excluded?: number;
  scenes: number;
  /** Of the whole run, with those that an earlier call computed. */
  tiles: number;
  /** With `shard`: how many blocks are its share. */
  blocks?: number;
}

/** A model in Node, which can also write files. */
export interface NodeModel extends LoadedModel {
  features<Json>(imagery: ImageryOr<Json>, options?: FeatureOptions): AsyncGenerator<MapFeature, void>;
  infer<Json>(imagery: ImageryOr<Json>, options?: FeatureOptions): Promise<MapFeatures>;
  /** Writes the result to one or more files, each in the format of its extension. It passes for a `Promise<void>`. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a caller may return it from a function that promises nothing.
  save<Json>(imagery: ImageryOr<Json>, output: OutputPaths, options?: SaveOptions): Promise<SaveReport & void>;
}

export interface OptimizeOptions extends InferOptions {
  /** The least agreement with the original, from 0 to 1. By default 0.97. */
  minAgreement?: number;
  /** Replaces a file at the output's path even if `optimize` did not write it. */
  force?: boolean;
}
