// The library's public types. Every name here is kept for good.
import type { Feature, FeatureCollection, Geometry } from "geojson";
import type { Options } from "../options.js";

/** A path or URL, a bundled model's name, a file's bytes, or a parsed item. */
export type Item = string | URL | Uint8Array | ArrayBuffer | Blob | object;

/** A file, folder, glob, URL or tile template, a file's bytes, a parsed STAC item, or a list of these. */
export type Imagery = Item | Item[];

export interface Progress {
  /** A download counts bytes, and a run counts tiles. */
  stage: "download" | "run";
  done: number;
  /** Undefined for a download of unknown size. */
  total?: number;
}

/** The command's options in camel case, and the means to follow and cancel a call. */
export interface InferOptions extends Options {
  signal?: AbortSignal;
  /** Makes every request, in place of the global `fetch`. */
  fetch?: typeof fetch;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

/** What a feature carries. An area of interest adds its polygon's own properties. */
export interface Properties {
  class?: string;
  class_value?: number;
  /** From 0 to 1. */
  score?: number;
  area_m2?: number;
  length_m?: number;
  /** A classifier's ten best scores, by class name. */
  scores?: Record<string, number>;
  embedding?: number[];
  /** The scene's or chip's name. */
  source: string;
  [name: string]: unknown;
}

export type MapFeature = Feature<Geometry, Properties>;
export type MapFeatures = FeatureCollection<Geometry, Properties>;

/** A model that is checked and started. Its calls may overlap. */
export interface LoadedModel {
  readonly name: string;
  readonly task: string;
  readonly classes: { value: number; name: string }[];
  /** What it runs on, such as `cpu` or `cuda`. */
  readonly provider: string;
  /** Whether the item has a checksum, which then matched. */
  readonly verified: boolean;
  /** Gives features as they are finished. The work goes no faster than they are taken. */
  features(imagery: Imagery, options?: InferOptions): AsyncGenerator<MapFeature, void>;
  /** Gives all the features at once. */
  infer(imagery: Imagery, options?: InferOptions): Promise<MapFeatures>;
  /** Cancels its calls, and frees its memory. */
  close(): Promise<void>;
}
