// What `optimize` found, and the command to run next.
import { alignColumns, counted, formatSize, shellQuote } from "../../../base/format.js";
import { redact } from "../../../io/href.js";
import { dropRecorded } from "../../../optimize/item.js";
import type { CandidateReport, OptimizeReport } from "../../../optimize/report.js";
import { formatFlag, OPTION_LIST, type Options, toFlag } from "../../../options.js";

/** A shell may have made thousands of arguments of one pattern. */
const MOST_IMAGERY = 8;

export function formatCandidates(candidates: CandidateReport[], metric: OptimizeReport["metric"]): string[] {
  const rows = candidates.map(({ name, speedup, agreement, size }) => [
    name,
    speedup === null ? "" : `${speedup.toFixed(2)}x`,
    agreement?.toFixed(4) ?? "",
    formatSize(size),
  ]);
  const [heading, ...lines] = alignColumns([["candidate", "speed", metric, "size"], ...rows]);
  return ["", heading, ...lines.map((line, i) => `${line}  ${candidates[i].rejected ?? "written"}`)];
}

/** The flags that give these options again, without their secrets. */
function listFlags(options: Options): string[] {
  return OPTION_LIST.flatMap(([name, option]) => {
    const value = options[name];
    if (value === undefined || value === Boolean(option.negated)) return value === false ? toFlag(`no-${name}`) : [];
    if (typeof value === "boolean") return formatFlag(name, option);
    const masked = name === "header" ? Object.keys(value).map((header) => `${header}: ***`) : value;
    const values = option.accumulate ? [masked].flat() : [masked];
    return values.map((each) => `${toFlag(name)} ${shellQuote(redact(String(each)))}`);
  });
}

export function formatOutcome({ outputs, tiles, metric, provider }: OptimizeReport, imagery: string[], given: Options) {
  const named = imagery.length > MOST_IMAGERY ? ["IMAGERY..."] : imagery.map((href) => shellQuote(redact(href)));
  const result = metric === "cosine" ? "result.tif" : "result.geojson";
  return [
    `Calibrated on ${counted(tiles.calibration, "tile")}, and measured on ${tiles.measured} others, on ${provider}.`,
    `Wrote ${outputs.join(" and ")}. To run it:`,
    `  mlm-infer ${[shellQuote(outputs[0]), ...named, ...listFlags(dropRecorded(given)), "-o", result].join(" ")}`,
  ];
}
