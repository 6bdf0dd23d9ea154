import { type Box, boxesIntersect, measureBox, type Path, unionBoxes } from "./plane.js";

/** The edges in a leaf of the tree. */
const LEAF_EDGES = 32;

/** Consecutive vertices, from the offset of its first to that of its last. */
interface Chain {
  from: number;
  to: number;
  box: Box;
  halves?: [Chain, Chain];
}

function buildChain(path: Path, from: number, to: number): Chain {
  if (to - from <= 2 * LEAF_EDGES) return { from, to, box: measureBox([path.subarray(from, to + 2)]) };
  const middle = from + 2 * ((to - from) >> 2);
  const halves: Chain["halves"] = [buildChain(path, from, middle), buildChain(path, middle, to)];
  return { from, to, halves, box: unionBoxes(halves[0].box, halves[1].box) };
}

/**
 * Gives a ring or line as it is within a box, at a cost that follows the vertices near that box and not the rest. A
 * chain of vertices that stays clear of the box becomes its chord, so the ends stay, and a ring winds around every
 * point of the box as it did. The tree is built at the first search.
 */
export function indexPath(path: Path): (box: Box) => Path {
  if (path.length <= 4 * LEAF_EDGES) return () => path;
  let root: Chain | undefined;
  return (box) => {
    root ??= buildChain(path, 0, path.length - 2);
    const kept: number[] = [];
    const visit = (chain: Chain): void => {
      if (!boxesIntersect(chain.box, box)) kept.push(path[chain.from], path[chain.from + 1]);
      else if (chain.halves) chain.halves.forEach(visit);
      else for (let i = chain.from; i < chain.to; i++) kept.push(path[i]);
    };
    visit(root);
    kept.push(path[root.to], path[root.to + 1]);
    return Float64Array.from(kept);
  };
}
