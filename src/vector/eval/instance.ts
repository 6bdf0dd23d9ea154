// A given feature, ready to be compared with others.
import { type PreparedGeometry, prepareGeometry } from "../../geometry/prepared.js";
import { measureSize } from "../measure.js";
import { type InputFeature, toGeometry } from "../read/layer.js";

export interface Instance extends PreparedGeometry {
  feature: InputFeature;
  /** A polygon's square metres, or a line's metres. */
  size: number;
  class: string | undefined;
}

function readClass({ properties }: InputFeature): string | undefined {
  const name = properties.class;
  return ["number", "bigint", "string"].includes(typeof name) && name !== "" ? String(name) : undefined;
}

export const hasClass = (instance: Instance): boolean => instance.class !== undefined;

/** A missing class is unknown, as where there was no imagery, and so differs from none. */
export const differInClass = (a: Instance, b: Instance): boolean => hasClass(a) && hasClass(b) && a.class !== b.class;

export const hasGeometry = ({ rings, lines, points }: InputFeature): boolean =>
  rings.length + lines.length + points.length > 0;

export function toInstance(feature: InputFeature): Instance {
  const { kind, parts } = toGeometry(feature);
  const own = { feature, size: measureSize(kind, parts), class: readClass(feature) };
  return Object.assign(prepareGeometry(kind, parts.flat()), own);
}
