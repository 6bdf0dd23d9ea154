// What every vector format is read into.
import { type Path, signedArea } from "../../geometry/plane.js";
import type { Column, Feature } from "../feature.js";

/** A feature's geometry by kind, in degrees from -180 to 180. */
export interface InputFeature {
  /** The rings of all its polygons, with the interior on their left. Each shell is followed by its holes. */
  rings: Path[];
  lines: Path[];
  points: Path[];
  properties: Record<string, unknown>;
}

export interface VectorLayer {
  /** For messages. */
  name: string;
  /** In the file's order. One with no geometry keeps its place. */
  features: InputFeature[];
  /** The types that the file declares. Any other property's type follows from its values. */
  columns?: Column[];
}

/** A tenth of a millimetre, so that a feature which is written again stays where its owner put it. */
export const GIVEN_DECIMALS = 9;

/** A collection of several kinds gives its polygons, or failing those its lines. With no geometry there are no parts. */
export function toGeometry({
  rings,
  lines,
  points,
}: Omit<InputFeature, "properties">): Pick<Feature, "kind" | "parts"> {
  if (rings.length === 0 && lines.length > 0) return { kind: "line", parts: lines.map((line) => [line]) };
  if (rings.length === 0 && points.length > 0) return { kind: "point", parts: points.map((point) => [point]) };
  const parts: Path[][] = [];
  for (const ring of rings) {
    const polygon = signedArea(ring) < 0 && parts.at(-1);
    if (polygon) polygon.push(ring);
    else parts.push([ring]);
  }
  return { kind: "polygon", parts };
}
