import { type Constant, readConstants } from "./base/constants.js";
import { parsePeriod } from "./base/period.js";
import { InferError } from "./errors.js";

/** Parses a value from a flag, a query or JSON. Undefined means that it is invalid. */
interface OptionKind<T> {
  expected: string;
  read(value: unknown): T | undefined;
  /** Set for a list of numbers. */
  numbers?: true;
}

/** PowerShell hands `1,2,3` to a program as "1 2 3". */
export const splitNumbers = (text: string): string[] => text.trim().split(/\s*,\s*|\s+/);
const splitNames = (text: string) => text.split(",").map((part) => part.trim());

function numeric(expected: string, fits: (value: number) => boolean): OptionKind<number> {
  const read = (value: unknown) => {
    const number = typeof value === "string" && value.trim() ? Number(value) : value;
    return typeof number === "number" && fits(number) ? number : undefined;
  };
  return { expected, read };
}

function oneOf<const T extends string>(...names: T[]): OptionKind<T> {
  const read = (value: unknown) => names.find((name) => typeof value === "string" && name === value.toLowerCase());
  return { expected: `one of ${names.join(", ")}`, read };
}

function readList<T>(value: unknown, kind: OptionKind<T>, split: (text: string) => string[]): T[] | undefined {
  const given = typeof value === "string" ? split(value) : [value].flat();
  const list = given.map(kind.read).filter((entry) => entry !== undefined);
  return list.length > 0 && list.length === given.length ? list : undefined;
}

function numberList(
  kind: OptionKind<number>,
  expected: string,
  fits = (_list: number[]) => true,
): OptionKind<number[]> {
  const read = (value: unknown) => {
    const list = readList(value, kind, splitNumbers);
    return list && fits(list) ? list : undefined;
  };
  return { expected, read, numbers: true };
}

function either<A, B>(a: OptionKind<A>, b: OptionKind<B>, expected: string): OptionKind<A | B> {
  return { expected, read: (value) => a.read(value) ?? b.read(value) };
}

const integer = (min: number, max: number) =>
  numeric(`a whole number from ${min} to ${max}`, (value) => Number.isInteger(value) && value >= min && value <= max);
const finite = numeric("a number", Number.isFinite);
const positive = numeric("a number above 0", (value) => value > 0 && value < Infinity);
const nonNegative = numeric("a number, 0 or more", (value) => value >= 0 && value < Infinity);
const fraction = numeric("a number from 0 to 1", (value) => value >= 0 && value <= 1);
const percentage = numeric("a number from 0 to 100", (value) => value >= 0 && value <= 100);

const text: OptionKind<string> = {
  expected: "some text",
  read: (value) => (typeof value === "number" || (typeof value === "string" && value) ? String(value) : undefined),
};

const SWITCH_VALUES = new Map(Object.entries({ "": true, true: true, 1: true, false: false, 0: false }));
export const onOff: OptionKind<boolean> = {
  expected: "true or false",
  read: (value) => SWITCH_VALUES.get(String(value).toLowerCase()),
};

const nodata: OptionKind<number> = {
  expected: "a number or nan",
  read: (value) => (/^nan$/i.test(String(value)) ? Number.NaN : finite.read(value)),
};

const bandValues: OptionKind<string> = {
  expected: "a band and its values, such as scl:3,8,9",
  read(value) {
    if (typeof value !== "string") return undefined;
    const listed = value.replace(/:.*/, (values) => values.replace(/([\d.]) +(?=[-\d.])/g, "$1,"));
    return /^[^:]+: *-?[\d.]+( *, *-?[\d.]+)*$/.test(listed) ? listed : undefined;
  },
};

const maskRule = either(oneOf("clouds"), bandValues, "clouds, or a band and its values, such as scl:3,8,9");

const period: OptionKind<string> = {
  expected: "a date or a range",
  read: (value) => parsePeriod(text.read(value) ?? "")?.text,
};
const periods: OptionKind<string[]> = {
  expected: "a year, a month, a day or a range of them, such as 2025-06-15/.. or 2025-06/2025-08",
  read: (value) => readList(value, period, splitNames),
};

const bounds = numberList(
  finite,
  "west,south,east,north in degrees",
  ([west, south, east, north, ...rest]) =>
    rest.length === 0 &&
    Math.max(Math.abs(west), Math.abs(east)) <= 180 &&
    west !== east &&
    south >= -90 &&
    south < north &&
    north <= 90,
);

const features: OptionKind<string | object> = {
  expected: "a vector file or a GeoJSON object, or a list of them",
  read: (value) => (typeof value === "object" && value !== null ? value : text.read(value)),
};

/** Pairs such as name=text, with no name twice. */
const namedTexts = (expected: string): OptionKind<Record<string, string>> => ({
  expected,
  read(value) {
    const lines = typeof value === "string" || Array.isArray(value) ? [value].flat() : undefined;
    const pairs = lines?.map((line) => /^([^=]+)=(.+)$/s.exec(line)?.slice(1) ?? []) ?? Object.entries(Object(value));
    const isValid = pairs.length > 0 && pairs.every(([name, file]) => name && file && typeof file === "string");
    return isValid && new Set(pairs.map(([name]) => name)).size === pairs.length
      ? Object.fromEntries(pairs)
      : undefined;
  },
});
const bandFiles = namedTexts("one file for each band's name, such as dsm=surface.tif");
const axisValues = namedTexts("a value for each axis, such as depth=10");

const headers: OptionKind<Record<string, string>> = {
  // The value is never echoed, and so the form is spelled out.
  expected: 'headers such as "Authorization: Bearer TOKEN"',
  read(value) {
    const lines = typeof value === "string" || Array.isArray(value) ? [value].flat() : undefined;
    const pairs = lines?.map((line) => /^([^:]+):(.*)$/s.exec(line)?.slice(1) ?? []) ?? Object.entries(Object(value));
    try {
      return Object.fromEntries(new Headers(pairs as [string, string][]));
    } catch {
      return undefined;
    }
  },
};

const constants: OptionKind<Record<string, Constant>> = {
  expected: 'constants by name, such as gsd=10 or {"waves": [0.49, 0.56]}',
  read: readConstants,
};

const percentiles = numberList(
  finite,
  "a low and a high percentile, such as 2,98",
  ([low, high, ...rest]) => rest.length === 0 && low >= 0 && low < high && high <= 100,
);

/** A bare host means https, as headers are seldom fit for plain http. */
const origin: OptionKind<string> = {
  expected: "a host",
  read(value) {
    const address = typeof value === "string" && !value.includes("://") ? `https://${value}` : String(value);
    return /^https?:\/\/[^/@?#*]+\/?$/i.test(address) && URL.canParse(address) ? new URL(address).origin : undefined;
  },
};
const origins: OptionKind<string[]> = {
  expected: "hosts such as data.example.org, or origins such as http://localhost:8000",
  read: (value) => readList(value, origin, splitNames),
};

const classNames: OptionKind<string[]> = {
  expected: "class names",
  read: (value) => readList(value, text, splitNames),
};

/** Unlike other lists it may be empty, which allows nothing. */
const allowed: OptionKind<string[]> = {
  expected: "a list of names",
  read: (value) => (Array.isArray(value) && value.length === 0 ? [] : readList(value, text, splitNames)),
};

/** `anyone` includes an item, `caller` a request to the service, and `owner` only whoever runs the program. */
export type OptionSetter = "anyone" | "caller" | "owner";

/** The stage that an option acts on, with its heading in the help. Headings are only for people. */
export const STAGE_HEADINGS = {
  /** Which file and which output are run. Fixed once the model is loaded. */
  load: "Model",
  /** How anything is fetched, models and imagery alike. */
  network: "Model",
  /** What runs the model. Fixed once it is loaded, and each machine's own. */
  session: "Hardware",
  read: "Imagery",
  preprocess: "Preprocessing",
  decode: "Decoding",
  postprocess: "Post-processing",
  /** How results are written. No stored block depends on it. */
  output: "Output",
  limit: "Limits",
};
export type OptionStage = keyof typeof STAGE_HEADINGS;

export interface OptionSpec<T = unknown> {
  stage: OptionStage;
  /** The placeholder in the help. Undefined for a switch. */
  value?: string;
  kind: OptionKind<T>;
  setBy: OptionSetter;
  help: string;
  /** For people: what applies when neither the user nor the model sets it. */
  default: string;
  aliases?: string[];
  /** Set for a switch that is on by default, whose flag is --no-name. */
  negated?: boolean;
  /** Has no flag on the command line. */
  unlisted?: boolean;
  /** Set when its flag may be repeated: combines a further value with those before it. */
  accumulate?(value: string, earlier?: string | string[]): string | string[];
}

const asList: OptionSpec["accumulate"] = (value, earlier = []) => [earlier, value].flat();
const withCommas: OptionSpec["accumulate"] = (value, earlier = []) => [earlier, value].flat().join();

type Extras = Partial<Pick<OptionSpec, "setBy" | "aliases" | "negated" | "unlisted" | "accumulate">>;

function defineStage<Stage extends OptionStage>(stage: Stage, setBy: OptionSetter) {
  return <T>(value: string | undefined, kind: OptionKind<T>, help: string, fallback: string, more?: Extras) => {
    const option: OptionSpec<T> = { stage, value, kind, setBy, help, default: fallback, ...more };
    return { ...option, stage };
  };
}

const load = defineStage("load", "owner");
const network = defineStage("network", "owner");
const session = defineStage("session", "owner");
const imagery = defineStage("read", "caller");
const preprocess = defineStage("preprocess", "anyone");
const decode = defineStage("decode", "anyone");
const postprocess = defineStage("postprocess", "anyone");
const output = defineStage("output", "caller");
const limit = defineStage("limit", "owner");

const SWITCH = undefined;
const FILES: Extras = { setBy: "owner", accumulate: asList };
const bandNumbers = numberList(integer(1, 65535), "band numbers from 1, such as 3,2,1");
const gsd = either(positive, oneOf("native"), "metres above 0, or native");
const means = numberList(finite, "numbers, one for each band or one for all");
const deviations = numberList(positive, "numbers above 0, one for each band or one for all");
const seedLevel = either(finite, oneOf("none"), "a number, or none");
const activations = oneOf("none", "sigmoid", "softmax");
const poolings = oneOf("mean", "class", "none");
const providers = oneOf("auto", "cpu", "cuda", "webgpu", "coreml", "dml");
const boxLayouts = oneOf(
  "yolov5",
  "yolov6",
  "yolov7",
  "yolov8",
  "yolox",
  "obb",
  "pose",
  "end-to-end",
  "detr",
  "separate",
  "separate-normalized",
  "tensorflow",
);

/** Each option once: `minArea` here and in the library, `--min-area` as a flag, `min_area` in a request or an item. */
export const OPTIONS = {
  model: load("file|url", text, "the ONNX file to run", "the item's"),
  asset: load("key", text, "the asset to run, among several ONNX files", "the first"),
  result: load("name", text, "the output tensor to decode, among several", "the item's first"),
  offline: network(SWITCH, onOff, "use no network", "off"),
  requireChecksum: load(SWITCH, onOff, "refuse a model that has no matching checksum", "off"),
  rewrite: load(SWITCH, onOff, "run the ONNX file as it is, with no exact rewrites", "rewrite it", { negated: true }),
  header: network("name: value", headers, "an HTTP header for the hosts that you name", "none", { accumulate: asList }),
  headerHost: network("host", origins, "a further host that gets --header", "none", { accumulate: withCommas }),

  provider: session("name", providers, `execution provider, ${providers.expected}; only auto falls back`, "auto"),
  device: session("n", integer(0, 255), "GPU index, from 0", "0"),
  threads: session("n", integer(1, 1024), "CPU cores to use in all", "every core"),
  batchSize: session("n", integer(1, 4096), "tiles in each inference call", "1 on a CPU; on a GPU the item's, or 8"),

  bands: imagery("3,2,1", bandNumbers, "the imagery's bands to feed, from 1", "matched by name", { setBy: "anyone" }),
  band: imagery("name=file", bandFiles, "take this band from another file, such as a DSM", "none", FILES),
  nodata: imagery("value", nodata, "the nodata value", "the file's"),
  mask: imagery("clouds|band:v,v", maskRule, "mask clouds, or the values of a band, as in scl:3,8,9", "none"),
  srcCrs: imagery("crs", text, "the imagery's CRS, such as EPSG:32633", "the file's"),
  bbox: imagery("w,s,e,n", bounds, "run only on this bounding box, in degrees", "all the imagery"),
  aoi: imagery(
    "file",
    features,
    "area of interest, as a vector file; copies its properties to features",
    "none",
    FILES,
  ),
  features: imagery("file", features, "answer for each of these features, such as footprints", "none", FILES),
  zoom: imagery("z", integer(0, 30), "zoom level of map tiles", "the finest of a TileJSON, an archive or a folder"),
  collection: imagery("id", text, "the collection to search in a STAC API or catalog", "all"),
  datetime: imagery("from/to", periods, "keep these dates; once for each date of the model", "all", {
    accumulate: asList,
  }),
  select: imagery("axis=value", axisValues, "choose along an axis of a Zarr or NetCDF cube, or its group", "none", {
    accumulate: asList,
  }),
  maxCloud: imagery("percent", percentage, "keep scenes with at most this cloud cover", "100"),
  harmonize: imagery(SWITCH, onOff, "take the offset of newer Sentinel-2 scenes off their values", "off"),
  composite: imagery("method", oneOf("first", "median"), "make one scene of all dates: first or median", "none"),

  resolution: preprocess("metres|native", gsd, "the GSD to resample to", "the model's, or native", {
    aliases: ["model_gsd_m"],
  }),
  halveJpeg: preprocess(SWITCH, onOff, "decode JPEG at half size where it is shrunk that much; inexact", "off"),
  tileSize: preprocess("px", integer(1, 8192), "tile size, if the model's is dynamic", "the item's, or up to 512"),
  overlap: preprocess("px", integer(0, 8192), "overlap of the sliding window", "1/8 of a tile; 1/4 for detectors"),
  margin: preprocess("metres", nonNegative, "context that a classifier sees around each of --features", "0"),
  perChip: preprocess(SWITCH, onOff, "run each file on its own, resized to one tile", "off"),
  letterbox: preprocess(SWITCH, onOff, "keep a detector's chips in proportion, on grey", "for a bare Ultralytics file"),
  stretch: preprocess("low,high", percentiles, "first map these percentiles of each band to 0..255", "none"),
  subtract: preprocess("n", finite, "subtract this before the item's normalization", "0"),
  divideBy: preprocess("n", positive, "divide by this before the item's normalization", "1"),
  mean: preprocess("a,b,c", means, "means of a z-score normalization that replaces the item's", "none"),
  std: preprocess("a,b,c", deviations, "standard deviations of the z-score; give both mean and std", "none"),
  inputs: preprocess("name=value", constants, "a constant for an input that is not an image", "filled by its name", {
    accumulate: asList,
  }),

  threshold: decode("p", fraction, "confidence threshold", "0.25 for detectors; 0.5 for binary or multi-label", {
    aliases: ["confidence_threshold"],
  }),
  iou: decode("p", fraction, "IoU threshold for non-maximum suppression", "0.45; none after a model's own NMS", {
    aliases: ["iou_threshold"],
  }),
  activation: decode("name", activations, "what to apply to logits: none, sigmoid or softmax", "from the graph"),
  channel: decode("n", integer(1, 65535), "read only this channel, from 1, as the last class's score", "all"),
  seedThreshold: decode("v|none", seedLevel, "split touching objects, from seeds that are over this", "none"),
  seedChannel: decode("n", integer(1, 65535), "take seeds from this channel's raw values", "the class's probability"),
  boxLayout: decode("name", boxLayouts, `a detector's output format, ${boxLayouts.expected}`, "from the graph"),
  pooling: decode("name", poolings, "an embedding's tokens: their mean, the class token, or none for a raster", "mean"),
  outputCrop: decode(SWITCH, onOff, "take a smaller output as a centre crop of the tile", "off"),
  upsample: decode(SWITCH, onOff, "enlarge small scores linearly to the tile's size", "off"),
  tta: decode(SWITCH, onOff, "test-time augmentation: average over flips and rotations", "off"),

  classes: postprocess("a,b", classNames, "keep only these classes", "all but a mask's background", {
    accumulate: withCommas,
  }),
  minClassValue: postprocess("n", finite, "drop classes of a lower value", "none", { unlisted: true }),
  grow: postprocess("metres", nonNegative, "buffer shapes, without merging neighbours", "0"),
  minArea: postprocess("m2", nonNegative, "drop shapes of a smaller area", "0", { aliases: ["min_area_m2"] }),
  maxArea: postprocess("m2", positive, "drop shapes of a larger area", "no limit"),
  disjoint: postprocess(SWITCH, onOff, "where outlines overlap, the better score keeps the ground", "off"),
  fillHoles: postprocess("m2", nonNegative, "fill holes of a smaller area", "0", { aliases: ["hole_area_m2"] }),
  simplify: postprocess("metres", nonNegative, "Douglas-Peucker tolerance", "0", { aliases: ["simplify_m"] }),
  regularize: postprocess(SWITCH, onOff, "square the corners of building footprints", "off"),
  geometry: postprocess("kind", oneOf("polygon", "line", "point"), "polygon, line (centre lines) or point", "polygon"),
  exclude: postprocess("file", features, "drop shapes that overlap the features of this vector file", "none", FILES),
  maxOverlap: postprocess("share", fraction, "exclude only shapes of which more than this share is covered", "0", {
    setBy: "caller",
  }),
  clip: postprocess(SWITCH, onOff, "cut every shape at the edges of the area's polygons", "only large regions", {
    setBy: "caller",
  }),
  dstCrs: output("crs|native", text, "the CRS of GeoPackage, FlatGeobuf, GeoParquet and CSV output", "WGS 84"),

  maxScenes: limit("n", integer(1, 100_000), "refuse a search that finds more scenes", "500"),
  maxPixels: limit("n", positive, "refuse imagery with more pixels to read", "no limit", { unlisted: true }),
  allowHosts: limit("hosts", allowed, "fetch only from these hosts", "any", { unlisted: true }),
  allowDirs: limit("folders", allowed, "read only under these folders", "any", { unlisted: true }),
};

export type OptionName = keyof typeof OPTIONS;
export type Options = { [Name in OptionName]?: NonNullable<ReturnType<(typeof OPTIONS)[Name]["kind"]["read"]>> };
/** All that reading a model may depend on. Any other option can differ from one of its runs to the next. */
export type LoadOptions = {
  [Name in OptionName as (typeof OPTIONS)[Name]["stage"] extends "load" ? Name : never]?: Options[Name];
};

export const OPTION_LIST = Object.entries(OPTIONS) as [OptionName, OptionSpec][];

export const toFlag = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
export const toKey = (name: string): string => toFlag(name).slice(2).replaceAll("-", "_");

/** Finds the flags in a message. */
export const FLAG_IN_TEXT = /(?<![\w-])(--[a-z][a-z-]*)/g;

/** An option's flag as the help shows it. */
export const formatFlag = (name: string, { negated }: OptionSpec): string => toFlag(negated ? `no-${name}` : name);

/** An option's line in the help. */
export const formatHelp = (option: OptionSpec): string =>
  `${option.help} (${option.accumulate ? "repeatable; " : ""}default: ${option.default})`;

export const repeatWarning = (flag: string): string =>
  `${flag} is given more than once, and only its last value is used. Leave the others out.`;

/** The options that take vector features. */
export const FEATURE_OPTIONS = ["aoi", "exclude", "features"] as const;

/** The files and parsed values that one of those names. A list of nothing but GeoJSON objects is one value. */
export function listSources(option: Options["aoi"]): (string | object)[] {
  if (option === undefined) return [];
  return Array.isArray(option) && option.some((entry) => typeof entry === "string") ? option : [option];
}

const BY_SPELLING = new Map(
  OPTION_LIST.flatMap(([name, { aliases = [] }]) => [name, toKey(name), ...aliases].map((key) => [key, name] as const)),
);

/** The option that a library, request or item key stands for. */
export function findOption(key: string): OptionName | undefined {
  return BY_SPELLING.get(key);
}

const RANK: Record<OptionSetter, number> = { anyone: 0, caller: 1, owner: 2 };

export function maySet(setter: OptionSetter, name: OptionName): boolean {
  return RANK[setter] >= RANK[OPTIONS[name].setBy];
}

/** Checks options in any spelling. `label` gives a key as its writer would know it. */
export function parseOptions(given: object, setter: OptionSetter, label: (key: string) => string = String): Options {
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || value === null) continue;
    const name = findOption(key);
    if (!name) {
      throw new InferError("option", `There is no option ${label(key)}.`, { hint: "mlm-infer run --help lists them." });
    }
    if (!maySet(setter, name)) {
      throw new InferError("option", `${label(key)} can be set only by whoever runs the program.`, {
        hint: "Leave it out.",
      });
    }
    const { kind } = OPTIONS[name];
    options[name] = kind.read(value);
    if (options[name] === undefined) {
      const found = name === "header" ? "malformed" : (JSON.stringify(value) ?? typeof value).slice(0, 80);
      throw new InferError("option", `${label(key)} is ${found}; expected ${kind.expected}.`);
    }
  }
  return options;
}
