// The library's public types. No name here may change.
import type { Feature, FeatureCollection, Geometry } from "geojson";
import type { Options } from "../options.js";

/** A path or URL, a model's name, a file's bytes, or a parsed item. */
export type Item = string | URL | Uint8Array | ArrayBuffer | Blob | object;

/** Any typed array. */
export type PixelArray = ArrayBufferView &
  ArrayLike<number | bigint> & { subarray(begin: number, end: number): PixelArray };

/** Georeferenced pixels in memory. They are copied, and never changed or detached. */
export interface MemoryRaster {
  /** All the values, or an array for each band. Rows run from the top. */
  data: PixelArray | readonly PixelArray[];
  width: number;
  height: number;
  /** How many there are, or their names. Three or four unnamed bands of bytes are RGB or RGBA. */
  bands: number | readonly string[];
  /** In the order of rasterio and `proj:transform`, not GDAL's: `[pixel width, 0, left, 0, -pixel height, top]`. */
  transform: ArrayLike<number>;
  /** Such as "EPSG:32633" or 32633, WKT, or a PROJ string. */
  crs: string | number;
  /** By default "band": one band after another, as rasterio gives them. sharp and ImageData give "pixel". */
  interleave?: "band" | "pixel" | undefined;
  nodata?: number | null | undefined;
  /** The features' `source`. */
  name?: string | undefined;
  /** When it was acquired. Text is in ISO 8601. */
  datetime?: string | Date | undefined;
}

/** A raster that a model gave. It is imagery too. */
export interface RasterResult extends MemoryRaster {
  /** Integers for classes, and floats for anything else. */
  data: Uint8Array | Uint16Array | Int32Array | Float32Array;
  bands: string[];
  transform: number[];
  crs: string;
  interleave: "band";
  /** Where there was no imagery. NaN among floats. */
  nodata: number;
  name: string;
  datetime?: string;
  /** In a raster of classes: those that the run keeps, which a mask's background is not. */
  classes?: { value: number; name: string }[];
}

// biome-ignore lint/suspicious/noExplicitAny: no other index signature takes a value that is typed by an interface.
type WithOthers<Fields> = Fields & { [field: string]: any };

/** A STAC item, item collection, collection or catalog, or TileJSON. */
type ParsedImagery = WithOthers<
  | { assets: object }
  | { features: readonly unknown[] }
  | { links: readonly unknown[] }
  | { tiles: readonly unknown[] }
  | { stac_version: string }
  | { type: string; id: string }
  | { type: "Feature" | "FeatureCollection" }
>;

type Bytes = ArrayBufferView | ArrayBufferLike | Blob;
type OneImagery = string | URL | Bytes | ArrayLike<Blob> | MemoryRaster | ParsedImagery;

/** A file, folder, glob, URL or tile template, a file's bytes, pixels, parsed STAC or TileJSON, or a list of these. */
export type Imagery = OneImagery | readonly (OneImagery | readonly OneImagery[])[];

/** Only a type such as `Record<string, unknown>`. In a plain union it would let any object literal in. */
type Untyped<Json> = Json extends unknown ? (string extends keyof Json ? Json : never) : never;

type UntypedList<List, Entry> = [Entry] extends [OneImagery | Untyped<Entry>] ? List : never;

/** Imagery, or parsed JSON whose type says nothing of its fields, and which is checked when it is run. */
export type ImageryOr<Json> =
  Imagery | (Json extends readonly (infer Entry)[] ? UntypedList<Json, Entry> : Untyped<Json>);

export interface Progress {
  /** A download counts bytes, and a run counts tiles, or in comparing two rasters windows. */
  stage: "download" | "run";
  done: number;
  /** Undefined for a download of unknown size. */
  total?: number;
  /** For people: what `optimize` is doing. Each step counts from 0 again. */
  step?: string;
}

/** The command's options in camel case, with callbacks and cancellation. */
export interface InferOptions extends Omit<Options, "datetime"> {
  /** A range such as "2025-06/2025-08", or one for each of the model's dates. */
  datetime?: string | string[];
  /** OpenStreetMap tags that replace each feature's properties: `{ building: "yes" }`, or "building=yes". */
  tags?: Record<string, string> | string;
  signal?: AbortSignal;
  /** Makes every request, in place of the global `fetch`. */
  fetch?: typeof fetch;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

export interface RasterOptions extends Omit<InferOptions, "tags"> {
  /** Gives each class's probability, a band each, in place of the classes. */
  probabilities?: boolean;
  /** Refuses a larger raster before it is computed. By default 1e9. */
  maxBytes?: number;
}

/**
 * A feature's properties. With an area of interest, those of its zone are copied in.
 *
 * With the option `features`, the model's properties are null for a feature that had no imagery. Their types leave that
 * out, as no other run gives a null: test for it as for a missing one, with `??` or `== null`.
 */
export interface Properties {
  class?: string;
  class_value?: number;
  /** From 0 to 1. */
  score?: number;
  area_m2?: number;
  length_m?: number;
  /** With `regularize`: whether its corners were squared. */
  squared?: boolean;
  /** With `features` and a regression: the mean of the pixels inside. For several bands, `mean_<band>`. */
  mean?: number | null;
  /** A classifier's ten best scores, by class name. */
  scores?: Record<string, number>;
  embedding?: number[];
  /** A pose model's points, in its order. One that the model gave as NaN is null. */
  keypoints?: ([longitude: number, latitude: number, confidence?: number] | null)[];
  /** The scene's or chip's name. */
  source: string;
  /** If the imagery is dated: when it was acquired, in ISO 8601. Null where that is unknown, or a range. */
  datetime?: string | null;
  /** For a composite or a model of several dates: the first and the last acquisition. */
  start_datetime?: string | null;
  end_datetime?: string | null;
  [name: string]: unknown;
}

export type MapFeature = Feature<Geometry, Properties>;
export type MapFeatures = FeatureCollection<Geometry, Properties>;

/** Empty for a program whose TypeScript libraries know no `Symbol.asyncDispose`. */
type Disposal = {
  [Key in SymbolConstructor extends { asyncDispose: infer Known extends symbol } ? Known : never]: () => Promise<void>;
};

/** A model that is checked and loaded. Its calls may run concurrently. `await using` closes it. */
export interface LoadedModel extends Disposal {
  readonly name: string;
  readonly task: string;
  /** What the item asks that its users be told, such as that it is only a demonstration. */
  readonly notice?: string;
  readonly classes: { value: number; name: string }[];
  /** The execution provider, such as `cpu` or `cuda`. */
  readonly provider: string;
  /** Whether the item has a checksum, which then matched. */
  readonly verified: boolean;
  /** Streams features as they are finished, with backpressure. */
  features<Json>(imagery: ImageryOr<Json>, options?: InferOptions): AsyncGenerator<MapFeature, void>;
  /** Gives all the features at once. */
  infer<Json>(imagery: ImageryOr<Json>, options?: InferOptions): Promise<MapFeatures>;
  /** Gives the classes, values or probabilities of one scene, as pixels. */
  raster<Json>(imagery: ImageryOr<Json>, options?: RasterOptions): Promise<RasterResult>;
  /** Cancels its calls, and frees its memory. */
  close(): Promise<void>;
}
