import { geodesicArea } from "../../geo/ellipsoid.js";
import { indexBoxes } from "../../geometry/box-index.js";
import { intersection, union } from "../../geometry/overlay.js";
import type { Path } from "../../geometry/plane.js";
import { containsPoint, type PreparedGeometry, prepareGeometry, ringsNear } from "../../geometry/prepared.js";
import type { InputFeature } from "../geojson/read-features.js";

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
}

interface ClassTotals extends Pick<EvalMetrics, "found" | "truth" | "matched"> {
  shared: number;
  covered: number;
}

/** A tenth of a millimetre, before the overlay refines it. */
const DECIMALS = 9;

const NO_CLASS = "(no class)";

export function readClass({ properties }: InputFeature): string | undefined {
  const name = properties.class;
  return typeof name === "number" || (typeof name === "string" && name) ? String(name) : undefined;
}

export function canBeScored({ rings, points }: InputFeature): boolean {
  return rings.length + points.length > 0;
}

/** Greedy one-to-one matching, best IoU first. A point matches a polygon around it, and a missing class matches any. */
export function scoreFeatures(
  foundFeatures: InputFeature[],
  truthFeatures: InputFeature[],
  { iou, ignoreClass }: { iou: number; ignoreClass?: boolean },
): EvalReport {
  const sides = [foundFeatures, truthFeatures].map((features) => features.filter(canBeScored));
  const byClass = !ignoreClass && sides.every((side) => side.length === 0 || side.some(readClass));
  const [found, truth] = sides.map((side) => side.map((feature) => toInstance(feature, byClass)));
  const matches = match(found, truth, iou);
  for (const [a, b] of matches) a.class = b.class = a.class ?? b.class;

  const groups = new Map<string, { found: Instance[]; truth: Instance[]; matched: number }>();
  const getGroup = ({ class: name = NO_CLASS }: Instance) => {
    const group = groups.get(name) ?? { found: [], truth: [], matched: 0 };
    groups.set(name, group);
    return group;
  };
  for (const instance of found) getGroup(instance).found.push(instance);
  for (const instance of truth) getGroup(instance).truth.push(instance);
  for (const [item] of matches) getGroup(item).matched++;

  const tallies = [...groups]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([name, { found, truth, matched }]) => {
      return { name, found: found.length, truth: truth.length, matched, ...measureOverlap(found, truth) };
    });
  const sum = (key: keyof ClassTotals) => tallies.reduce((total, tally) => total + tally[key], 0);
  const total = { found: found.length, truth: truth.length, matched: matches.length };
  return {
    ...toMetrics({ ...total, shared: sum("shared"), covered: sum("covered") }),
    classes: byClass ? tallies.map((tally) => ({ class: tally.name, ...toMetrics(tally) })) : [],
  };
}

function toInstance(feature: InputFeature, byClass: boolean): Instance {
  const { rings, points } = feature;
  const geometry = rings.length > 0 ? prepareGeometry("polygon", rings) : prepareGeometry("point", points);
  return { ...geometry, area: measureArea(rings), class: byClass ? readClass(feature) : undefined };
}

function measureArea(rings: Path[]): number {
  return rings.reduce((sum, ring) => sum + geodesicArea(ring), 0);
}

function match(found: Instance[], truth: Instance[], threshold: number): [Instance, Instance][] {
  const truthNear = indexBoxes(truth, ({ box }) => box);
  const pairs = found.flatMap((a) =>
    truthNear(a.box)
      .filter((b) => a.class === undefined || b.class === undefined || a.class === b.class)
      .map((b) => ({ a, b, iou: computeIou(a, b, threshold) }))
      // Identical shapes must match at 1, though their overlay is rounded.
      .filter(({ iou }) => iou > 0 && iou >= threshold - 1e-6),
  );
  const taken = new Set<Instance>();
  const matches: [Instance, Instance][] = [];
  for (const { a, b } of pairs.sort((first, second) => second.iou - first.iou)) {
    if (taken.has(a) || taken.has(b)) continue;
    taken.add(a).add(b);
    matches.push([a, b]);
  }
  return matches;
}

function computeIou(a: Instance, b: Instance, threshold: number): number {
  if (a.kind === "point" || b.kind === "point") {
    const [points, polygon] = a.kind === "point" ? [a, b] : [b, a];
    return Number(points.paths.some(([x, y]) => containsPoint(polygon, x, y)));
  }
  // The IoU is at most the ratio of the areas, which spares most overlays.
  if (Math.min(a.area, b.area) < 0.999 * threshold * Math.max(a.area, b.area)) return 0;
  const shared = measureArea(intersection(ringsNear(a, b.box), ringsNear(b, a.box), DECIMALS));
  return shared / (a.area + b.area - shared);
}

/** The areas of the intersection and the union. Where features of one side overlap, the area counts once. */
function measureOverlap(found: Instance[], truth: Instance[]): Pick<ClassTotals, "shared" | "covered"> {
  const all = [...found, ...truth];
  if (all.some(({ kind }) => kind === "point")) return { shared: 0, covered: Number.NaN };
  const isFound = new Set(found);
  let [shared, covered] = [0, 0];
  for (const cluster of findClusters(all)) {
    const [a, b] = [true, false].map((side) =>
      cluster.filter((instance) => isFound.has(instance) === side).flatMap(({ paths }) => paths),
    );
    shared += measureArea(intersection(a, b, DECIMALS));
    covered += measureArea(union(a.concat(b), DECIMALS));
  }
  return { shared, covered };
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

function toMetrics({ found, truth, matched, shared, covered }: ClassTotals): EvalMetrics {
  const ratio = (part: number, all: number) => (all > 0 ? Math.round((part / all) * 1e6) / 1e6 : null);
  return {
    found,
    truth,
    matched,
    iou: ratio(shared, covered),
    precision: ratio(matched, found),
    recall: ratio(matched, truth),
    f1: ratio(2 * matched, found + truth),
  };
}
