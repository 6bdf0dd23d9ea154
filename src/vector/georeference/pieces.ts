// Which shapes are cut at the edges of zones, and what becomes of their pieces.
import { sumAll } from "../../base/numbers.js";
import type { Size } from "../../geo/grid.js";
import { measureBox, type Path, polygonArea, ringLength } from "../../geometry/plane.js";
import type { Aoi, ZonePiece } from "../aoi/aoi.js";
import { type Feature, SCALES, toSteps } from "../feature.js";
import type { Shape } from "../shape.js";

/** Copies a zone's properties to a feature. Its own come first, and win. */
export function assignZone(feature: Feature, aoi: Aoi, zone: number): Feature {
  const copied = aoi.properties[zone];
  if (!copied) return feature;
  return { ...feature, properties: { ...feature.properties, ...copied, ...feature.properties }, zone };
}

/** Lines and large regions, which may go on beyond the imagery that was read. */
export function isAlwaysClipped({ kind, parts }: Shape, clipAbove: Size | undefined): boolean {
  if (kind !== "polygon" || !clipAbove) return kind === "line";
  const [minX, minY, maxX, maxY] = measureBox(parts.map(([shell]) => shell));
  return maxX - minX > clipAbove.width || maxY - minY > clipAbove.height;
}

/** A wall that stands on a zone's edge would leave a sliver in the next zone, and be counted there. */
export function dropSlivers(pieces: ZonePiece[], width: number): ZonePiece[] {
  const isWide = (rings: Path[]) => polygonArea(rings) > (width * sumAll(rings.map(ringLength))) / 2;
  return pieces
    .map(({ zone, parts }) => ({ zone, parts: parts.filter(isWide) }))
    .filter(({ parts }) => parts.length > 0);
}

/** Whether both are written with the same vertices, as a polygon is that clipping took nothing from. */
export function hasSameVertices(a: Path[][], b: Path[][], decimals: number): boolean {
  const listVertices = (ring: Path) => {
    const steps = ring.map((value) => toSteps(value, SCALES[decimals]));
    return Array.from({ length: ring.length / 2 }, (_, i) => `${steps[2 * i]} ${steps[2 * i + 1]}`);
  };
  const [first, second] = [a, b].map((parts) => parts.flat().flatMap(listVertices).sort().join());
  return first === second;
}
