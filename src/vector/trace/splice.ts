import type { Path } from "../shape.js";

/**
 * The rings of a region, from the outer rings of its pieces, wound and ordered as the tracer's are.
 *
 * A shape along pixel edges is fixed by its corners. Count each as +1 where a level edge starts and -1 where one
 * ends: the corners that seams made then cancel, and the rest pair up along rows and along columns.
 */
export function splice(outlines: Path[], sceneWidth: number): Path[] {
  const { points, signs } = survivingCorners(outlines, sceneWidth + 1);
  const upOrDown = pairAlongColumns(points, signs);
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

/** In reading order, so that corners 2n and 2n + 1 share a level edge. A diagonal touch gives two at one place. */
function survivingCorners(outlines: Path[], stride: number): { points: Float64Array; signs: Int8Array } {
  const keys = new Float64Array(outlines.reduce((total, ring) => total + ring.length / 2, 0));
  let count = 0;
  for (const ring of outlines) {
    // Outer rings start with a level edge, so a key's last bit can be its corner's sign.
    for (let at = 0; at < ring.length; at += 2) keys[count++] = 2 * (ring[at + 1] * stride + ring[at]) + ((at / 2) % 2);
  }
  keys.sort();
  const points = new Float64Array(2 * keys.length);
  const signs = new Int8Array(keys.length);
  count = 0;
  for (let at = 0; at < keys.length; ) {
    const place = Math.floor(keys[at] / 2);
    let total = 0;
    for (; at < keys.length && keys[at] <= 2 * place + 1; at++) total += keys[at] === 2 * place ? 1 : -1;
    const row = Math.floor(place / stride);
    for (let left = Math.abs(total); left > 0; left--) {
      points[2 * count] = place - row * stride;
      points[2 * count + 1] = row;
      signs[count++] = Math.sign(total);
    }
  }
  return { points: points.subarray(0, 2 * count), signs: signs.subarray(0, count) };
}

/** For each corner, the one at the other end of its upright edge. */
function pairAlongColumns(points: Float64Array, signs: Int8Array): Int32Array {
  const partners = new Int32Array(signs.length);
  const waiting = new Map<number, number>();
  const pair = (corner: number) => {
    const column = points[2 * corner];
    const above = waiting.get(column) ?? -1;
    waiting.set(column, above < 0 ? corner : -1);
    if (above < 0) return;
    partners[above] = corner;
    partners[corner] = above;
  };
  for (let corner = 0; corner < signs.length; corner++) {
    const x = 2 * corner;
    // At a diagonal touch each ring must turn round an outside pixel. When those are at the upper right and lower
    // left, it is the second corner, whose level edge goes right, that takes the edge from above.
    if (signs[corner] > 0 && points[x] === points[x + 2] && points[x + 1] === points[x + 3]) {
      pair(corner + 1);
      pair(corner++);
    } else pair(corner);
  }
  return partners;
}
