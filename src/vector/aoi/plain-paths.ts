// Paths as JSON holds them, and back.
import type { Path } from "../../geometry/plane.js";

/** `Array.from` would take several times as long, through an iterator. */
export function toList(path: Path): number[] {
  const list = new Array<number>(path.length);
  for (let i = 0; i < path.length; i++) list[i] = path[i];
  return list;
}

export const toPath = (list: number[]): Path => new Float64Array(list);
