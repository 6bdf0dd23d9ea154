import type { Path } from "../../geometry/plane.js";

/**
 * The union of a region's pieces, from their shells, oriented and ordered as the polygonizer's rings are.
 *
 * A rectilinear polygon is fixed by its corners. Count each as +1 where a horizontal edge starts and -1 where one
 * ends: the corners that seams made then cancel, and the rest pair up along rows and along columns.
 */
export function dissolve(shells: Int32Array[]): Path[] {
  const { points, signs, left, width } = cancelCorners(shells);
  const upOrDown = pairAlongColumns(points, signs, left, width);
  const seen = new Uint8Array(signs.length);
  const ordered = new Float64Array(points.length);
  const rings: Path[] = [];
  let at = 0;
  for (let first = 0; first < signs.length; first++) {
    if (seen[first]) continue;
    const start = at;
    for (let corner = first; !seen[corner]; corner = signs[corner] > 0 ? corner ^ 1 : upOrDown[corner]) {
      seen[corner] = 1;
      ordered[at++] = points[2 * corner];
      ordered[at++] = points[2 * corner + 1];
    }
    rings.push(ordered.subarray(start, at));
  }
  return rings;
}

/** The corners of some shells, in order. Each starts with a horizontal edge, so the even ones count +1. */
function concatCorners(shells: Int32Array[]): Int32Array {
  let length = 0;
  for (const ring of shells) length += ring.length;
  const all = new Int32Array(length);
  length = 0;
  for (const ring of shells) {
    all.set(ring, length);
    length += ring.length;
  }
  return all;
}

/** A counting sort of corners by one axis. Ties keep the order of `within`, if there is one. */
function sortAlong(all: Int32Array, axis: number, within: Int32Array | undefined): Int32Array {
  let least = all[axis];
  let most = least;
  for (let at = axis; at < all.length; at += 2) {
    least = Math.min(least, all[at]);
    most = Math.max(most, all[at]);
  }
  const starts = new Int32Array(most - least + 2);
  for (let at = axis; at < all.length; at += 2) starts[all[at] - least + 1]++;
  for (let at = 1; at < starts.length; at++) starts[at] += starts[at - 1];
  const order = new Int32Array(all.length / 2);
  for (let at = 0; at < order.length; at++) {
    const corner = within ? within[at] : at;
    order[starts[all[2 * corner + axis] - least]++] = corner;
  }
  return order;
}

/** The corners left, in raster order: 2n and 2n + 1 share a horizontal edge. A diagonal touch gives two at a point. */
function cancelCorners(shells: Int32Array[]) {
  const all = concatCorners(shells);
  const byColumn = sortAlong(all, 0, undefined);
  const order = sortAlong(all, 1, byColumn);
  const points = new Int32Array(all.length);
  const signs = new Int8Array(order.length);
  let count = 0;
  for (let at = 0; at < order.length; ) {
    const x = all[2 * order[at]];
    const y = all[2 * order[at] + 1];
    let total = 0;
    do total += 1 - 2 * (order[at++] & 1);
    while (at < order.length && all[2 * order[at]] === x && all[2 * order[at] + 1] === y);
    for (let copies = Math.abs(total); copies > 0; copies--) {
      points[2 * count] = x;
      points[2 * count + 1] = y;
      signs[count++] = total;
    }
  }
  const left = all[2 * byColumn[0]];
  const width = all[2 * byColumn[order.length - 1]] - left + 1;
  return { points: points.subarray(0, 2 * count), signs: signs.subarray(0, count), left, width };
}

/** For each corner, the one at the other end of its vertical edge. */
function pairAlongColumns(points: Int32Array, signs: Int8Array, left: number, width: number): Int32Array {
  const partners = new Int32Array(signs.length);
  const waiting = new Int32Array(width).fill(-1);
  for (let corner = 0; corner < signs.length; corner++) {
    const x = 2 * corner;
    // At a diagonal touch each ring must turn round an outside pixel. When those are at the upper right and lower
    // left, it is the second corner, whose horizontal edge goes right, that takes the edge from above.
    const isTouch = x + 2 < points.length && points[x] === points[x + 2] && points[x + 1] === points[x + 3];
    if (isTouch && signs[corner] > 0) {
      pair(corner + 1, points[x] - left, waiting, partners);
      pair(corner++, points[x] - left, waiting, partners);
    } else pair(corner, points[x] - left, waiting, partners);
  }
  return partners;
}

function pair(corner: number, column: number, waiting: Int32Array, partners: Int32Array): void {
  const above = waiting[column];
  waiting[column] = above < 0 ? corner : -1;
  if (above < 0) return;
  partners[above] = corner;
  partners[corner] = above;
}
