import { type MedialAxis, nodeDistance } from "./medial-axis.js";

/** A side branch is a spur unless it sticks out of the disc that it leaves by this many radii, and this many pixels. */
const MIN_BRANCH_RADII = 1.5;
const MIN_BRANCH_PIXELS = 5;

/** A shape with no hole is a blob, and has no line, unless it is this many radii long, and this many pixels. */
const MIN_LINE_RADII = 4;
const MIN_LINE_PIXELS = 4;

/** The pruned medial axis, as lists of nodes between ends and junctions. A loop ends with its first node. */
export function findBranches(axis: MedialAxis): { branches: number[][]; degrees: Uint8Array } {
  const isKept = prune(axis);
  const links = axis.links.map((other, slot) =>
    isKept[Math.floor(slot / 3)] && other >= 0 && isKept[other] ? other : -1,
  );
  const degrees = countDegrees(links);
  const branches: number[][] = [];
  const leave = (node: number): number => {
    let slot = 3 * node;
    while (links[slot] < 0) slot++;
    const next = links[slot];
    links[slot] = links[links.indexOf(node, 3 * next)] = -1;
    return next;
  };
  // What is left after the branches from ends and junctions is loops.
  for (const loops of [false, true]) {
    for (let start = 0; start < degrees.length; start++) {
      if ((degrees[start] === 2) !== loops) continue;
      while (Math.max(links[3 * start], links[3 * start + 1], links[3 * start + 2]) >= 0) {
        const branch = [start];
        let node = start;
        do {
          node = leave(node);
          branch.push(node);
        } while (degrees[node] === 2 && node !== start);
        branches.push(branch);
      }
    }
  }
  return { branches, degrees };
}

function countDegrees(links: Int32Array): Uint8Array {
  const degrees = new Uint8Array(links.length / 3);
  for (let slot = 0; slot < links.length; slot++) if (links[slot] >= 0) degrees[Math.floor(slot / 3)]++;
  return degrees;
}

/** Flags the nodes to keep: the loops, and from them or from the shape's middle, whatever leads somewhere. */
function prune(axis: MedialAxis): Uint8Array {
  const { radii, links } = axis;
  const { order, parents, reaches, heirs } = peel(axis);
  const isKept = new Uint8Array(radii.length).fill(1);
  const measureReach = (child: number) => reaches[child] + nodeDistance(axis, child, parents[child]);
  const isPeeled = new Uint8Array(radii.length);
  const seconds = new Set<number>();
  for (const node of order.toReversed()) {
    const parent = parents[node];
    isPeeled[node] = 1;
    if (parent < 0) {
      // The middle of a shape with no loop, from where the line goes both ways.
      const others = links.subarray(3 * node, 3 * node + 3).filter((child) => child >= 0 && child !== heirs[node]);
      const [second] = [...others].sort((a, b) => measureReach(b) - measureReach(a));
      const length = second === undefined ? 0 : reaches[node] + measureReach(second);
      isKept[node] = Number(length >= Math.max(MIN_LINE_RADII * radii[node], MIN_LINE_PIXELS));
      seconds.add(second);
      continue;
    }
    const carriesOn = isPeeled[parent] && (heirs[parent] === node || seconds.has(node));
    const sticksOut =
      measureReach(node) - radii[parent] >= Math.max(MIN_BRANCH_RADII * radii[parent], MIN_BRANCH_PIXELS);
    isKept[node] = isKept[parent] && Number(carriesOn || sticksOut);
  }
  return isKept;
}

/**
 * Removes leaves until only loops are left. Returns the order of removal, each node's parent, how far the shape
 * reaches beyond each node, and the child through which it reaches that far (its heir).
 */
function peel(axis: MedialAxis) {
  const { radii, links } = axis;
  const degrees = countDegrees(links);
  const parents = new Int32Array(radii.length).fill(-1);
  const heirs = parents.slice();
  const reaches = radii.slice();
  const order: number[] = [];
  for (let node = 0; node < degrees.length; node++) if (degrees[node] < 2) order.push(node);
  for (const node of order) {
    for (let slot = 3 * node; slot < 3 * node + 3; slot++) {
      const parent = links[slot];
      if (parent < 0 || parents[parent] === node) continue;
      parents[node] = parent;
      const reach = reaches[node] + nodeDistance(axis, node, parent);
      if (heirs[parent] < 0 || reach > reaches[parent]) [heirs[parent], reaches[parent]] = [node, reach];
      if (--degrees[parent] === 1) order.push(parent);
    }
  }
  return { order, parents, reaches, heirs };
}
