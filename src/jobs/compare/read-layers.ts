// The two vector layers of a comparison.
import { boxesIntersect, unionBoxes } from "../../geometry/plane.js";
import { nodePlatform } from "../../node/platform.js";
import { hasClass, type Instance } from "../../vector/eval/instance.js";
import type { Match } from "../../vector/eval/match.js";
import type { InputFeature, VectorLayer } from "../../vector/read/layer.js";
import { readFeatures } from "../../vector/read/read-features.js";
import type { CompareContext } from "./comparer.js";

export async function readLayers({ sources, roles, io, warn, pause }: CompareContext): Promise<VectorLayer[]> {
  await nodePlatform.expectLargeHeap?.();
  const layers: VectorLayer[] = [];
  for (const [at, source] of sources.entries()) {
    layers.push(await readFeatures(source, roles[at], io, warn));
    await pause();
  }
  return layers;
}

/** The features that `fits`. A warning counts the others, and gives the `reason`. */
export function keepFeatures(
  { name, features }: VectorLayer,
  fits: (feature: InputFeature) => boolean,
  reason: string,
  { warn }: CompareContext,
): InputFeature[] {
  const kept = features.filter(fits);
  const left = features.length - kept.length;
  if (left > 0) warn(`Leaving out ${left} of the ${features.length} features of ${name}: ${reason}.`);
  return kept;
}

/** That nothing agrees more often comes from mismatched files than from a bad model, so this names the usual causes. */
export function warnOfMismatch(sides: Instance[][], matches: Match[], context: CompareContext): void {
  const { aoi, ignoreClass, warn } = context;
  if (aoi && matches.length === 0 && sides.some((side) => side.length > 0))
    warn("No feature of either file is in the area of interest. Check --aoi and --bbox.");
  if (sides.some((side) => side.length === 0)) return;
  const [here, there] = sides.map((side) => side.map(({ box }) => box).reduce(unionBoxes));
  if (!boxesIntersect(here, there) && !matches.some(({ ours, theirs }) => ours && theirs))
    warn("The two files cover different areas. Are their coordinates longitude first?");
  const [ours, theirs] = sides.map((side) => new Set(side.filter(hasClass).map((instance) => instance.class)));
  if (!ignoreClass && ours.size > 0 && theirs.size > 0 && ![...ours].some((name) => theirs.has(name)))
    warn("The two files have no class in common. --ignore-class compares features by their geometry alone.");
}
