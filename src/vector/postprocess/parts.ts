import { minBy } from "../../base/lists.js";
import { type Path, polygonArea } from "../../geometry/plane.js";

export const findLargest = (parts: Path[][]): Path[] => minBy(parts, (polygon) => -polygonArea(polygon));

/** The parts of at least `area` pixels, or else the largest alone. */
export function dropSpecks(parts: Path[][], area: number): Path[][] {
  if (parts.length <= 1) return parts;
  const large = parts.filter((polygon) => polygonArea(polygon) >= area);
  return large.length > 0 ? large : [findLargest(parts)];
}
