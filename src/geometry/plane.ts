// Plane geometry on flat coordinate arrays, which Turf would first have to copy into GeoJSON.

export type Point = [x: number, y: number];

/** x0, y0, x1, y1 and so on. A ring does not repeat its first point. */
export type Path = Float64Array;

export type Box = [minX: number, minY: number, maxX: number, maxY: number];

export function measureBox(paths: Path[]): Box {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      minX = Math.min(minX, path[i]);
      maxX = Math.max(maxX, path[i]);
      minY = Math.min(minY, path[i + 1]);
      maxY = Math.max(maxY, path[i + 1]);
    }
  }
  return [minX, minY, maxX, maxY];
}

export function measureEdge(x0: number, y0: number, x1: number, y1: number): Box {
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}

export function unionBoxes(a: Box, b: Box): Box {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

export function padBox([minX, minY, maxX, maxY]: Box, by: number): Box {
  return [minX - by, minY - by, maxX + by, maxY + by];
}

export function boxesIntersect(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

export function boxContains(outer: Box, inner: Box): boolean {
  return inner[0] >= outer[0] && inner[1] >= outer[1] && inner[2] <= outer[2] && inner[3] <= outer[3];
}

export const countVertices = (paths: Path[]): number => paths.reduce((count, path) => count + path.length / 2, 0);

export function ringLength(ring: Path): number {
  let length = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
    length += Math.hypot(ring[i] - ring[j], ring[i + 1] - ring[j + 1]);
  return length;
}

/** The shoelace formula: positive for a ring that runs anticlockwise, with y up. */
export function signedArea(ring: Path): number {
  let twice = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
    twice += (ring[j] - ring[i]) * (ring[j + 1] - ring[1] + (ring[i + 1] - ring[1]));
  return twice / 2;
}

/** The shell's area less the holes', whatever their orientation. */
export function polygonArea([shell, ...holes]: Path[]): number {
  return holes.reduce((area, hole) => area - Math.abs(signedArea(hole)), Math.abs(signedArea(shell)));
}

/** Orients a polygon's shell anticlockwise and its holes clockwise, in place. Each keeps its first vertex. */
export function orientRings(rings: Path[]): Path[] {
  for (let index = 0; index < rings.length; index++) {
    const ring = rings[index];
    if (signedArea(ring) > 0 === (index === 0)) continue;
    for (let i = 2, j = ring.length - 2; i < j; i += 2, j -= 2) {
      const x = ring[i];
      const y = ring[i + 1];
      ring[i] = ring[j];
      ring[i + 1] = ring[j + 1];
      ring[j] = x;
      ring[j + 1] = y;
    }
  }
  return rings;
}

export function shiftX(path: Path, by: number): Path {
  return by === 0 ? path : path.map((value, i) => (i % 2 === 0 ? value + by : value));
}

/** Drops most of a ring's vertices outside a box, and leaves it unchanged inside. */
export function trimRing(ring: Path, [minX, minY, maxX, maxY]: Box): Path {
  const sides = (i: number) =>
    (ring[i] < minX ? 1 : ring[i] > maxX ? 2 : 0) | (ring[i + 1] < minY ? 4 : ring[i + 1] > maxY ? 8 : 0);
  const kept: number[] = [];
  let last = 0;
  let here = sides(0);
  for (let i = 0; i < ring.length; i += 2) {
    const next = sides(i + 2 < ring.length ? i + 2 : 0);
    if ((last & here & next) === 0) {
      kept.push(ring[i], ring[i + 1]);
      last = here;
    }
    here = next;
  }
  return new Float64Array(kept);
}

/** Clips rings to a box (Sutherland-Hodgman). Separate parts stay joined by edges along its sides. */
export function clipRings(rings: Path[], box: Box): Path[] {
  return rings
    .map((ring) => box.reduce((rest, limit, side) => clipSide(rest, side, limit), trimRing(ring, box)))
    .filter((ring) => ring.length >= 6 && signedArea(ring) !== 0);
}

/** Clips a ring to the inside of one side of a box: `side` is its index there, and `limit` its value. */
export function clipSide(ring: Path, side: number, limit: number): Path {
  const axis = side % 2;
  const sign = side < 2 ? 1 : -1;
  const kept: number[] = [];
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const from = (ring[j + axis] - limit) * sign;
    const to = (ring[i + axis] - limit) * sign;
    if (from * to < 0) {
      // Always from the lower end, so that the neighbour that shares this edge is cut at the very same point.
      const [a, b] = ring[j + axis] < ring[i + axis] ? [j, i] : [i, j];
      const t = (limit - ring[a + axis]) / (ring[b + axis] - ring[a + axis]);
      const other = ring[a + 1 - axis] + t * (ring[b + 1 - axis] - ring[a + 1 - axis]);
      kept.push(axis === 0 ? limit : other, axis === 0 ? other : limit);
    }
    if (to >= 0) kept.push(ring[i], ring[i + 1]);
  }
  return new Float64Array(kept);
}
