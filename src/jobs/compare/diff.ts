// `diff`: what changed between two results.
import { counted } from "../../base/format.js";
import { groupBy } from "../../base/lists.js";
import { listPropertyColumns } from "../../vector/columns.js";
import { differInClass, hasClass, hasGeometry, type Instance, toInstance } from "../../vector/eval/instance.js";
import { getIou, listMatches, listPairings, type Match } from "../../vector/eval/match.js";
import { createOverlayArea } from "../../vector/eval/overlay-area.js";
import type { DiffReport } from "../../vector/eval/report.js";
import { compareNames } from "../../vector/eval/score.js";
import type { CompareContext, Compared, Comparer } from "./comparer.js";
import { type MatchStyle, toMatchLayer } from "./match-layer.js";
import { keepFeatures, readLayers, warnOfMismatch } from "./read-layers.js";
import { DEFAULT_DIFF_DISTANCE, DEFAULT_IOU } from "./request.js";

type Change = keyof DiffReport["counts"];

const COLOURS: Record<Change, string> = { new: "2fe08a", gone: "ff3d71", kept: "6fa8ff", changed: "ffd21f" };
const CHANGES = Object.keys(COLOURS) as Change[];

const countNone = (): DiffReport["counts"] => ({ new: 0, gone: 0, kept: 0, changed: 0 });

async function diffFeatures(context: CompareContext): Promise<Compared<DiffReport>> {
  const { options, aoi, ignoreClass, distance = DEFAULT_DIFF_DISTANCE, say, warn } = context;
  const { iou = DEFAULT_IOU, minArea = 0 } = options;
  const layers = await readLayers(context);
  const [before, after] = layers.map((layer) =>
    keepFeatures(layer, hasGeometry, "they have no geometry to match", context).map(toInstance),
  );
  const sides = [after, before];
  const hasOthers = sides.some((side) => side.some(({ kind }) => kind !== "polygon"));
  say(`matching: one to one at IoU ${iou}${hasOthers ? `; points and lines within ${distance} m (--distance)` : ""}`);
  const all = listMatches(sides, listPairings(sides, { iou, distance }, createOverlayArea(0)), aoi);
  warnOfMismatch(sides, all, context);
  // After matching, or a shed that grew past the limit would be new.
  const matches = all.filter(({ shown }) => getArea(shown) >= minArea);

  const byClass = !ignoreClass && sides.every((side) => side.some(hasClass));
  const getChange = ({ ours, theirs }: Match): Change =>
    !theirs ? "new" : !ours ? "gone" : byClass && differInClass(ours, theirs) ? "changed" : "kept";
  const unknown = matches.filter(({ ours, theirs }) => ours && theirs && hasClass(ours) !== hasClass(theirs)).length;
  if (byClass && unknown > 0)
    warn(
      `No change of class can be seen in ${counted(unknown, "kept feature")} with a class in only one of the files.`,
    );
  const counts = countNone();
  for (const match of matches) counts[getChange(match)]++;

  function openLayer() {
    const describe = (match: Match) => {
      const change = getChange(match);
      const was = change === "changed" ? match.theirs?.feature.properties.class : null;
      return { change, ...(byClass && { class_before: was }), iou: getIou(match) };
    };
    const [earlier] = listPropertyColumns(
      before.map(({ feature }) => ({ class_before: feature.properties.class ?? null })),
    );
    const style: MatchStyle = {
      task: "change",
      columns: [{ name: "change", type: "string" }, ...(byClass ? [earlier] : []), { name: "iou", type: "number" }],
      describe,
      symbology: {
        column: "change",
        categories: CHANGES.map((name) => ({ value: name, name, colour: COLOURS[name] })),
      },
      groups: listGroups(matches, getChange, byClass),
    };
    return toMatchLayer(matches, layers, style, aoi);
  }
  return { report: { kind: "features", counts }, openLayer };
}

/** A point of --geometry point states the area of its object. A line, or any other point, is never too small. */
function getArea({ kind, size, feature }: Instance): number {
  const stated = feature.properties.area_m2;
  return kind === "polygon" ? size : typeof stated === "number" ? stated : Infinity;
}

/** A summary's rows: each change with each class that has it, or a row of zeros. */
function listGroups(matches: Match[], getChange: (match: Match) => Change, byClass: boolean) {
  if (!byClass) return CHANGES.map((change) => ({ change }));
  return CHANGES.flatMap((change) => {
    const groups = matches
      .filter((match) => getChange(match) === change)
      .map(({ shown, theirs }) => ({
        change,
        class_before: (change === "changed" && theirs?.class) || null,
        class: String(shown.feature.properties.class ?? "") || null,
      }));
    const toName = (group: (typeof groups)[number]) => JSON.stringify([group.class_before, group.class]);
    const distinct = groupBy(groups, toName).map(([first]) => first);
    if (distinct.length === 0) return { change, class_before: null, class: null };
    return distinct.sort((a, b) => compareNames(toName(a), toName(b)));
  });
}

async function diffRasters(context: CompareContext): Promise<Compared<DiffReport>> {
  const rasters = await (await import("./read-rasters.js")).readRasters(context, 2);
  const counts = countNone();
  function openLayer() {
    const describe = (from: string, to: string) => `${from} to ${to}`;
    const layer = rasters.openLayer({ task: "change", columns: ["from", "to"], label: "transition", describe });
    async function* batches() {
      for await (const batch of layer.batches()) {
        counts.changed += batch.features.length;
        yield batch;
      }
    }
    return { ...layer, batches };
  }
  return { report: { kind: "rasters", counts }, openLayer };
}

export const DIFF: Comparer<DiffReport> = {
  name: "diff",
  roles: ["<before>", "<after>"],
  features: diffFeatures,
  rasters: diffRasters,
};
