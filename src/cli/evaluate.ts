import { createIo } from "../assets/create-io.js";
import { alignColumns } from "../base/words.js";
import { InferError } from "../errors.js";
import { boxesMeet, boxOf } from "../geo/plane.js";
import { toHref } from "../node/files.js";
import { nodeHost } from "../node/host.js";
import { type InputFeature, readFeatures } from "../vector/reference/geojson-in.js";
import { canBeScored, classOf, type Score, type Scores, scoreFeatures } from "../vector/reference/score.js";
import { openTerminal, printable } from "./terminal.js";

interface Flags {
  iou: number;
  ignoreClass?: boolean;
  json?: boolean;
}

export async function evaluate(foundPath: string, truthPath: string, flags: Flags): Promise<void> {
  const { warn } = openTerminal();
  const found = await readSide(foundPath, "<found>", warn);
  const truth = await readSide(truthPath, "<truth>", warn);
  if (found.length > 0 && truth.length > 0) checkComparable(found, truth, flags, warn);
  const scores = scoreFeatures(found, truth, flags);
  console.log(flags.json ? JSON.stringify({ ...scores, threshold: flags.iou }) : table(scores, flags.iou));
}

async function readSide(path: string, role: string, warn: (message: string) => void): Promise<InputFeature[]> {
  const { name, features } = await readFeatures(toHref(path), role, createIo(nodeHost, {}));
  const scored = features.filter(canBeScored);
  if (scored.length === 0 && features.some(({ lines }) => lines.length > 0)) {
    throw new InferError("option", `${name} has only lines, and eval scores polygons and points.`, {
      hint: "Run the model with --geometry polygon, and buffer labels that are lines.",
    });
  }
  const left = features.length - scored.length;
  if (left > 0) warn(`Leaving out ${left} of the ${features.length} features of ${name}: not polygons or points.`);
  return scored;
}

/** A score of zero more often comes from mismatched files than from a bad model, so this names the usual causes. */
function checkComparable(found: InputFeature[], truth: InputFeature[], flags: Flags, warn: (message: string) => void) {
  if (![...found, ...truth].some(({ rings }) => rings.length > 0)) {
    throw new InferError("option", "Both files have only points, which have no overlap to compute an IoU from.", {
      hint: "Run the model with --geometry polygon: a point matches the polygon that it is in.",
    });
  }
  const [here, there] = [found, truth].map((side) => boxOf(side.flatMap(({ rings, points }) => [...rings, ...points])));
  if (!boxesMeet(here, there)) warn("The two files cover different areas. Are their coordinates longitude first?");
  const [ours, theirs] = [found, truth].map((side) => new Set(side.flatMap((feature) => classOf(feature) ?? [])));
  if (!flags.ignoreClass && ours.size > 0 && theirs.size > 0 && ![...ours].some((name) => theirs.has(name)))
    warn("The two files have no class in common. --ignore-class matches features whatever their class.");
}

function table(scores: Scores, threshold: number): string {
  const row = (name: string, { found, truth, matched, iou, precision, recall, f1 }: Score) => [
    printable(name),
    ...[found, truth, matched].map(String),
    ...[iou, precision, recall, f1].map((ratio) => ratio?.toFixed(3) ?? "-"),
  ];
  const rows = [
    ["class", "found", "truth", "matched", "area IoU", "precision", "recall", "F1"],
    ...scores.classes.map((score) => row(score.class, score)),
    ...(scores.classes.length === 1 ? [] : [row("all", scores)]),
  ];
  const rule = `Matched one to one at IoU ${threshold}${scores.classes.length === 0 ? ", regardless of class" : ""}.`;
  return [...alignColumns(rows), "", rule].join("\n");
}
