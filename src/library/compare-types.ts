// The public types of `diff` and `evaluate`. No name here may change.
import type { Feature, FeatureCollection, Geometry } from "geojson";
import type { InferOptions } from "../api/types.js";
import type { DiffReport } from "../vector/eval/report.js";

type Location = string | URL;

/** The path or URL of a vector file or a class raster, a vector file's bytes, parsed GeoJSON, or pixels of classes. */
export type CompareSource = Location | object;

type RunOptions = Pick<
  InferOptions,
  | "aoi"
  | "bbox"
  | "dstCrs"
  | "nodata"
  | "srcCrs"
  | "bands"
  | "zoom"
  | "offline"
  | "header"
  | "headerHost"
  | "allowHosts"
  | "allowDirs"
  | "signal"
  | "fetch"
  | "onProgress"
  | "onWarning"
>;

export interface EvalOptions extends RunOptions {
  /** The least IoU of a match. By default 0.5. */
  iou?: number;
  /** Metres within which points, and lines, match. By default 2 in `diff`, and none in `evaluate`. */
  distance?: number;
  /** Takes no notice of `class`. */
  ignoreClass?: boolean;
  /** Files for the features, each in the format of its extension. A .png is a picture. */
  output?: Location | Location[];
  /** What that picture is drawn over: files, folders, URLs or tile templates. */
  imagery?: Location | Location[];
}

export interface DiffOptions extends EvalOptions {
  /** Leaves out features of fewer square metres, once they are matched. */
  minArea?: number;
  /** Beside `output`: a .csv or .json file of the count and area of each change. */
  summary?: Location;
}

/** What `diff` adds to a feature's own properties, or gives a region of two rasters. */
export interface ChangeProperties {
  change?: keyof DiffReport["counts"];
  /** The earlier class of a feature that changed. */
  class_before?: string | number | null;
  /** Of a match. */
  iou?: number | null;
  /** A region's class values. */
  from?: number;
  to?: number;
  /** Their names, where the rasters hold them. */
  from_class?: string | null;
  to_class?: string | null;
  /** Both in words, such as "forest to crops". */
  transition?: string;
  area_m2?: number;
  [name: string]: unknown;
}

export type ChangeFeature = Feature<Geometry, ChangeProperties>;

export interface Changes extends FeatureCollection<Geometry, ChangeProperties>, DiffReport {}
