// The names that a job's `formats` may have, and the files that each stands for.
import { extname, join } from "node:path";
import { OUTPUT_FORMATS, PROBABILITIES } from "../../node/output/formats.js";
import { NAME_FIELD } from "../../node/output/paths.js";
import type { OutputRequest } from "../../node/output/request.js";
import { HttpError } from "../http-error.js";
import { FORMATS } from "../negotiate.js";

interface JobFormat {
  /** The output that writes it. */
  output: "paths" | "probabilities" | "summary" | "stac";
  /** With `{name}`, there is one for each scene. */
  file: string;
  holds?: (typeof OUTPUT_FORMATS)[number]["holds"];
}

const RESULTS = OUTPUT_FORMATS.flatMap(({ extensions, holds }) =>
  extensions.map((extension): [string, JobFormat] => {
    const file = holds === "raster" ? `result-${NAME_FIELD}${extension}` : `result${extension}`;
    return [extension.slice(1), { output: "paths", file, holds }];
  }),
);

const JOB_FORMATS = new Map<string, JobFormat>([
  ...RESULTS,
  ["probabilities", { output: "probabilities", file: `probabilities-${NAME_FIELD}.tif`, holds: PROBABILITIES.holds }],
  ["summary.csv", { output: "summary", file: "summary.csv", holds: "features" }],
  ["summary.json", { output: "summary", file: "summary.json", holds: "features" }],
  ["summary", { output: "summary", file: "summary.csv", holds: "features" }],
  ["stac", { output: "stac", file: "stac.json" }],
]);

export const FORMAT_NAMES = [...JOB_FORMATS.keys()];

const OTHER_TYPES: Record<string, string> = {
  "summary.json": "application/json",
  ".zip": "application/zip",
  ".csvt": "text/plain",
  ".prj": "text/plain",
};

/** As the client spelled it: with or without a dot, and in any case. */
export function findJobFormat(name: string): JobFormat {
  const format = JOB_FORMATS.get(name.replace(/^\./, "").toLowerCase());
  if (format) return format;
  const message = `formats has ${JSON.stringify(name.slice(0, 80))}, which is no format.`;
  throw new HttpError("option", message, `Choose among ${FORMAT_NAMES.join(", ")}.`);
}

/** A list, or names with commas between. The `usual` one is added where the others only go beside a result. */
export function parseFormats(given: unknown, usual: string): string[] {
  const texts = [given ?? []].flat();
  if (!texts.every((text) => typeof text === "string")) {
    throw new HttpError("option", 'formats is not a list of extensions, such as ["gpkg", "tif"].');
  }
  const names = [...new Set(texts.flatMap((text) => text.split(",")).map((name) => name.trim()))];
  if (names.length > FORMAT_NAMES.length) throw new HttpError("option", "formats names more than there are.");
  const formats = names.map(findJobFormat);
  if (new Set(formats.filter(({ output }) => output === "summary").map(({ file }) => file)).size > 1) {
    throw new HttpError("option", "formats has the summary twice.", "Choose summary.csv or summary.json.");
  }
  return formats.some(({ output }) => output === "paths") ? names : [usual, ...names];
}

export function toOutputRequest(names: string[], folder: string): OutputRequest {
  const formats = [...new Set(names.map(findJobFormat))];
  const locate = (wanted: JobFormat["output"]) =>
    formats.filter(({ output }) => output === wanted).map(({ file }) => join(folder, file));
  const [probabilities, summary, stac] = (["probabilities", "summary", "stac"] as const).map((one) => locate(one)[0]);
  return { paths: locate("paths"), probabilities, summary, stac };
}

export function findMediaType(file: string): string {
  const extension = extname(file);
  const format = FORMATS.find(({ extensions }) => extensions.includes(extension));
  return OTHER_TYPES[file] ?? OTHER_TYPES[extension] ?? format?.type ?? "application/octet-stream";
}
