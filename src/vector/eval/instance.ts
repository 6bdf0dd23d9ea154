// A given feature, ready to be compared with others.
import { memoizeWeakly } from "../../base/memoize.js";
import { measureBox } from "../../geometry/plane.js";
import { type PreparedGeometry, prepareGeometry } from "../../geometry/prepared.js";
import { measureSize } from "../measure.js";
import { type InputFeature, toGeometry } from "../read/layer.js";

export interface Instance extends Pick<PreparedGeometry, "kind" | "paths" | "box"> {
  feature: InputFeature;
  /** A polygon's square metres, or a line's metres. */
  size: number;
  class: string | undefined;
}

const FEW_VERTICES = 64;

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
  const paths = kind === "polygon" ? feature.rings : parts.flat();
  return { kind, paths, box: measureBox(paths), feature, size: measureSize(kind, parts), class: readClass(feature) };
}

const prepareOnce = memoizeWeakly(({ kind, paths }: Instance) => prepareGeometry(kind, paths));

/** Indexes are kept only for a large one: a footprint's would take more memory than the footprint. */
export function prepareInstance(instance: Instance): PreparedGeometry {
  const { kind, paths } = instance;
  return paths.length === 1 && paths[0].length < 2 * FEW_VERTICES
    ? prepareGeometry(kind, paths)
    : prepareOnce(instance);
}
