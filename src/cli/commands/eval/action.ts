import { alignColumns } from "../../../base/format.js";
import { refuse } from "../../../errors.js";
import { boxesIntersect, measureBox } from "../../../geometry/plane.js";
import { createIo } from "../../../io/create-io.js";
import { toHref } from "../../../node/files.js";
import { nodeHost } from "../../../node/host.js";
import type { EvalMetrics, EvalReport } from "../../../vector/eval/score.js";
import { canBeScored, readClass, scoreFeatures } from "../../../vector/eval/score.js";
import type { InputFeature } from "../../../vector/read/layer.js";
import { readFeatures } from "../../../vector/read/read-features.js";
import { openTerminal, printable } from "../../terminal.js";

interface EvalFlags {
  iou: number;
  ignoreClass?: boolean;
  json?: boolean;
}

const { warn } = openTerminal();

export async function evalAction(foundPath: string, truthPath: string, flags: EvalFlags): Promise<void> {
  const found = await readScorable(foundPath, "<found>");
  const truth = await readScorable(truthPath, "<truth>");
  if (found.length > 0 && truth.length > 0) checkComparable(found, truth, flags);
  const report = scoreFeatures(found, truth, flags);
  console.log(flags.json ? JSON.stringify({ ...report, threshold: flags.iou }) : formatScores(report, flags.iou));
}

async function readScorable(path: string, role: string): Promise<InputFeature[]> {
  const { name, features } = await readFeatures(toHref(path), role, createIo(nodeHost, {}));
  const scored = features.filter(canBeScored);
  if (scored.length === 0 && features.some(({ lines }) => lines.length > 0)) {
    const hint = "Run the model with --geometry polygon, and buffer labels that are lines.";
    refuse(`${name} has only lines, and eval scores polygons and points.`, hint);
  }
  const left = features.length - scored.length;
  if (left > 0) warn(`Leaving out ${left} of the ${features.length} features of ${name}: not polygons or points.`);
  return scored;
}

/** A score of zero more often comes from mismatched files than from a bad model, so this names the usual causes. */
function checkComparable(found: InputFeature[], truth: InputFeature[], flags: EvalFlags): void {
  if (![...found, ...truth].some(({ rings }) => rings.length > 0)) {
    const hint = "Run the model with --geometry polygon: a point matches the polygon that it is in.";
    refuse("Both files have only points, which have no overlap to compute an IoU from.", hint);
  }
  const [here, there] = [found, truth].map((side) =>
    measureBox(side.flatMap(({ rings, points }) => [...rings, ...points])),
  );
  if (!boxesIntersect(here, there)) warn("The two files cover different areas. Are their coordinates longitude first?");
  const [ours, theirs] = [found, truth].map((side) => new Set(side.flatMap((feature) => readClass(feature) ?? [])));
  if (!flags.ignoreClass && ours.size > 0 && theirs.size > 0 && ![...ours].some((name) => theirs.has(name)))
    warn("The two files have no class in common. --ignore-class matches features whatever their class.");
}

function formatScores(report: EvalReport, threshold: number): string {
  const row = (name: string, { found, truth, matched, iou, precision, recall, f1 }: EvalMetrics) => [
    printable(name),
    ...[found, truth, matched].map(String),
    ...[iou, precision, recall, f1].map((ratio) => ratio?.toFixed(3) ?? "-"),
  ];
  const rows = [
    ["class", "found", "truth", "matched", "area IoU", "precision", "recall", "F1"],
    ...report.classes.map((score) => row(score.class, score)),
    ...(report.classes.length === 1 ? [] : [row("all", report)]),
  ];
  const rule = `Matched one to one at IoU ${threshold}${report.classes.length === 0 ? ", regardless of class" : ""}.`;
  return [...alignColumns(rows), "", rule].join("\n");
}
