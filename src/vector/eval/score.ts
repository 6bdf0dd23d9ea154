import { groupBy } from "../../base/lists.js";
import { sumAll } from "../../base/numbers.js";
import { sumGeodesicAreas } from "../../geo/ellipsoid.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { containsPoint, type PreparedGeometry, prepareGeometry, ringsNear } from "../../geometry/prepared.js";
import type { InputFeature } from "../read/layer.js";
import { createOverlayArea, type OverlayArea } from "./overlay-area.js";

/** A ratio is null when there was nothing to divide by. */
export interface EvalMetrics {
  /** Predictions: true and false positives. */
  found: number;
  /** Ground truth features: true positives and false negatives. */
  truth: number;
  /** True positives. */
  matched: number;
  /** The IoU of all predictions with all ground truth, by area. Null with points. */
  iou: number | null;
  precision: number | null;
  recall: number | null;
  f1: number | null;
}

export interface EvalReport extends EvalMetrics {
  /** Empty when features were matched regardless of class. */
  classes: ({ class: string } & EvalMetrics)[];
}

interface Instance extends PreparedGeometry {
  area: number;
  class: string | undefined;
  isTruth: boolean;
  isMatched?: boolean;
}

/** Counts, and the areas of the intersection and union of predictions and ground truth. */
type ClassTotals = Record<"found" | "truth" | "matched" | "intersection" | "union", number>;

const NO_CLASS = "(no class)";

export function readClass({ properties }: InputFeature): string | undefined {
  const name = properties.class;
  return typeof name === "number" || (typeof name === "string" && name) ? String(name) : undefined;
}

export const canBeScored = ({ rings, points }: InputFeature): boolean => rings.length + points.length > 0;

/** Greedy one-to-one matching, best IoU first. A point matches a polygon around it, and a missing class matches any. */
export function scoreFeatures(
  foundFeatures: InputFeature[],
  truthFeatures: InputFeature[],
  { iou, ignoreClass }: { iou: number; ignoreClass?: boolean },
  overlayArea = createOverlayArea(),
): EvalReport {
  const sides = [foundFeatures, truthFeatures].map((features) => features.filter(canBeScored));
  const byClass = !ignoreClass && sides.every((side) => side.length === 0 || side.some(readClass));
  const [found, truth] = sides.map((side, at) => side.map((feature) => toInstance(feature, byClass, at === 1)));
  match(found, truth, iou, overlayArea);

  const getClass = (instance: Instance) => instance.class ?? NO_CLASS;
  const rows = groupBy(found.concat(truth), getClass)
    .map((instances) => ({ name: getClass(instances[0]), ...sumClass(instances, overlayArea) }))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const sum = (key: keyof ClassTotals) => sumAll(rows.map((row) => row[key]));
  const total = { found: found.length, truth: truth.length, matched: sum("matched") };
  return {
    ...toMetrics({ ...total, intersection: sum("intersection"), union: sum("union") }),
    classes: byClass ? rows.map((row) => ({ class: row.name, ...toMetrics(row) })) : [],
  };
}

function toInstance(feature: InputFeature, byClass: boolean, isTruth: boolean): Instance {
  const { rings, points } = feature;
  const geometry = rings.length > 0 ? prepareGeometry("polygon", rings) : prepareGeometry("point", points);
  return { ...geometry, area: sumGeodesicAreas(rings), class: byClass ? readClass(feature) : undefined, isTruth };
}

/** Marks the true positives and their ground truth. One with no class takes its match's. */
function match(found: Instance[], truth: Instance[], threshold: number, overlayArea: OverlayArea): void {
  const truthNear = indexBoxes(truth, ({ box }) => box);
  const pairs = found.flatMap((a) =>
    truthNear(a.box)
      .filter((b) => a.class === undefined || b.class === undefined || a.class === b.class)
      .map((b) => ({ a, b, iou: computeIou(a, b, threshold, overlayArea) }))
      // Identical shapes must match at 1, though their overlay is rounded.
      .filter(({ iou }) => iou > 0 && iou >= threshold - 1e-6),
  );
  for (const { a, b } of pairs.sort((first, second) => second.iou - first.iou)) {
    if (a.isMatched || b.isMatched) continue;
    a.isMatched = b.isMatched = true;
    a.class = b.class = a.class ?? b.class;
  }
}

function computeIou(a: Instance, b: Instance, threshold: number, overlayArea: OverlayArea): number {
  if (a.kind === "point" || b.kind === "point") {
    const [points, polygon] = a.kind === "point" ? [a, b] : [b, a];
    return Number(points.paths.some(([x, y]) => containsPoint(polygon, x, y)));
  }
  // The IoU is at most the ratio of the areas, which spares most overlays.
  if (Math.min(a.area, b.area) < 0.999 * threshold * Math.max(a.area, b.area)) return 0;
  const shared = overlayArea("intersection", ringsNear(a, b.box), ringsNear(b, a.box));
  return shared / (a.area + b.area - shared);
}

/** Where features of one file overlap, the area counts once. */
function sumClass(instances: Instance[], overlayArea: OverlayArea): ClassTotals {
  const truth = instances.filter(({ isTruth }) => isTruth).length;
  const matched = instances.filter(({ isMatched }) => isMatched).length / 2;
  const totals = { found: instances.length - truth, truth, matched, intersection: 0, union: 0 };
  if (instances.some(({ kind }) => kind === "point")) return { ...totals, union: Number.NaN };
  for (const cluster of findClusters(instances)) {
    const a = cluster.flatMap(({ isTruth, paths }) => (isTruth ? [] : paths));
    const b = cluster.flatMap(({ isTruth, paths }) => (isTruth ? paths : []));
    totals.intersection += overlayArea("intersection", a, b);
    totals.union += overlayArea("union", a, b);
  }
  return totals;
}

/** The connected components of intersecting boxes. Many small overlays are far quicker than one of everything. */
function* findClusters(instances: Instance[]): Generator<Instance[]> {
  const near = indexBoxes(instances, ({ box }) => box);
  const left = new Set(instances);
  for (const first of left) {
    const cluster = [first];
    left.delete(first);
    for (const member of cluster) for (const other of near(member.box)) if (left.delete(other)) cluster.push(other);
    yield cluster;
  }
}

function toMetrics({ found, truth, matched, intersection, union }: ClassTotals): EvalMetrics {
  const ratio = (part: number, all: number) => (all > 0 ? Math.round((part / all) * 1e6) / 1e6 : null);
  return {
    found,
    truth,
    matched,
    iou: ratio(intersection, union),
    precision: ratio(matched, found),
    recall: ratio(matched, truth),
    f1: ratio(2 * matched, found + truth),
  };
}
