// What `diff` and `eval` are asked for, by the command or the library. It imports no more than their help needs.
import type { OutputRequest } from "../../node/output/request.js";
import type { OptionName, Options } from "../../options.js";

export const DEFAULT_IOU = 0.5;
/** In metres: what two flights' georeferencing may differ by, and less than lies between two houses or trees. */
export const DEFAULT_DIFF_DISTANCE = 2;

/** The options of a run that mean the same in `eval`. */
export const EVAL_OPTIONS = [
  "offline",
  "header",
  "headerHost",
  "bands",
  "nodata",
  "srcCrs",
  "bbox",
  "aoi",
  "zoom",
  "dstCrs",
] as const satisfies OptionName[];

export const DIFF_OPTIONS = [...EVAL_OPTIONS, "minArea"] as const satisfies OptionName[];

export interface CompareRequest {
  /** In the order of the command's arguments: each a path, a URL, a vector file in memory, parsed GeoJSON or pixels. */
  sources: (string | object)[];
  options: Options;
  ignoreClass?: boolean;
  /** In metres, for matching points and lines. */
  distance?: number;
  /** What the picture is drawn over. */
  imagery?: string[];
  /** Without it nothing is written. */
  output?: OutputRequest;
}
