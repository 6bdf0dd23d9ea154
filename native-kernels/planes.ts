// Kernels over planes of scores. Each row of a target must have room for a whole number of vectors.
import { exponential, SHARES, SIGMOID, SOFTMAX } from "./activation";

/** A tap is the two source pixels that a target pixel lies between, and the second's weight: i32, i32 and f32. */
const TAP_BYTES: usize = 12;

function resizeRow(source: usize, columns: usize, width: usize, target: usize): void {
  for (let x: usize = 0, tap = columns; x < width; x++, tap += TAP_BYTES) {
    const share = load<f32>(tap, 8);
    const before = load<f32>(source + 4 * load<i32>(tap));
    store<f32>(target + 4 * x, before * (1 - share) + load<f32>(source + 4 * load<i32>(tap, 4)) * share);
  }
}

/**
 * The taps of four target pixels that lie among four source pixels, as they do in an enlargement: two swizzles of those,
 * the second's weights, and the offset of the four.
 */
const GROUP_BYTES: usize = 64;

/** The swizzle of a lane that takes the float at this index. */
function selectLane(index: i32): i32 {
  return 0x03020100 + 0x04040404 * index;
}

/** Says whether every four taps made a group. */
function groupTaps(columns: usize, width: usize, groups: usize): bool {
  for (let x: usize = 0, group = groups; x < width; x += 4, group += GROUP_BYTES) {
    const start = load<i32>(columns + x * TAP_BYTES);
    store<i32>(group, 4 * start, 48);
    for (let lane: usize = 0; lane < 4; lane++) {
      const tap = columns + min(x + lane, width - 1) * TAP_BYTES;
      const second = load<i32>(tap, 4) - start;
      if (second > 3) return false;
      store<i32>(group + 4 * lane, selectLane(load<i32>(tap) - start));
      store<i32>(group + 4 * lane, selectLane(second), 16);
      store<f32>(group + 4 * lane, load<f32>(tap, 8), 32);
    }
  }
  return true;
}

/** Gives the same values as `resizeRow`. */
function enlargeRow(source: usize, groups: usize, width: usize, target: usize): void {
  const one = f32x4.splat(1);
  for (let to = target, group = groups; to < target + 4 * width; to += 16, group += GROUP_BYTES) {
    const values = v128.load(source + load<i32>(group, 48));
    const share = v128.load(group, 32);
    const before = f32x4.mul(i8x16.swizzle(values, v128.load(group)), f32x4.sub(one, share));
    v128.store(to, f32x4.add(before, f32x4.mul(i8x16.swizzle(values, v128.load(group, 16)), share)));
  }
}

/**
 * Resizes planes bilinearly, by a tap for each of the target's `columns` and `rows`. Each source row is resized once,
 * and then blended into all the rows that lie beside it. `lines` is room for six of the target's rows, in whole
 * vectors: two such lines, and the groups of taps.
 */
export function resizePlanes(
  source: usize,
  rowBytes: usize,
  planeBytes: usize,
  channels: usize,
  columns: usize,
  width: usize,
  rows: usize,
  height: usize,
  lines: usize,
  target: usize,
  targetRowBytes: usize,
  targetPlaneBytes: usize,
): void {
  const lineBytes: usize = ((width + 3) / 4) * 16;
  const groups = lines + 2 * lineBytes;
  const grouped = groupTaps(columns, width, groups);
  for (let channel: usize = 0; channel < channels; channel++) {
    const plane = source + channel * planeBytes;
    // The two rows of a tap are neighbours or the same, so even rows can keep to one line and odd rows to the other.
    let resized = -1;
    for (let y: usize = 0, tap = rows; y < height; y++, tap += TAP_BYTES) {
      const first = load<i32>(tap);
      const second = load<i32>(tap, 4);
      for (let row = max(first, resized + 1); row <= second; row++) {
        const line = lines + <usize>(row & 1) * lineBytes;
        if (grouped) enlargeRow(plane + <usize>row * rowBytes, groups, width, line);
        else resizeRow(plane + <usize>row * rowBytes, columns, width, line);
        resized = row;
      }
      const above = lines + <usize>(first & 1) * lineBytes;
      const below = lines + <usize>(second & 1) * lineBytes;
      const share = v128.load32_splat(tap, 8);
      const rest = f32x4.sub(f32x4.splat(1), share);
      const to = target + channel * targetPlaneBytes + y * targetRowBytes;
      for (let at: usize = 0; at < 4 * width; at += 16) {
        v128.store(to + at, f32x4.add(f32x4.mul(v128.load(above + at), rest), f32x4.mul(v128.load(below + at), share)));
      }
    }
  }
}

/** Its sigmoid is 1e-24. Products of smaller ones would be subnormal numbers, which are slow. */
const LOWEST_LOGIT: f32 = -55;

/** Turns the first `bytes` of each plane into probabilities, in place. */
export function activatePlanes(planes: usize, bytes: usize, planeBytes: usize, channels: usize, activation: i32): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const span = channels * planeBytes;
  if (activation !== SOFTMAX && activation !== SHARES) {
    for (let plane = planes; plane < planes + span; plane += planeBytes) {
      for (let at = plane; at < plane + bytes; at += 16) {
        let score = v128.load(at);
        if (activation === SIGMOID) {
          const against = f32x4.pmin(f32x4.neg(score), f32x4.splat(-LOWEST_LOGIT));
          score = f32x4.div(one, f32x4.add(one, inline.always(exponential(against))));
        }
        v128.store(at, f32x4.pmin(f32x4.pmax(score, zero), one));
      }
    }
    return;
  }
  for (let pixel = planes; pixel < planes + bytes; pixel += 16) {
    if (activation === SOFTMAX) {
      let best = v128.load(pixel);
      for (let at = pixel; at < pixel + span; at += planeBytes) best = f32x4.pmax(best, v128.load(at));
      for (let at = pixel; at < pixel + span; at += planeBytes) {
        // A logit that overflowed is Infinity, and less itself NaN, for which this gives 0.
        v128.store(at, inline.always(exponential(f32x4.pmin(zero, f32x4.sub(v128.load(at), best)))));
      }
    }
    let sum = f32x4.splat(f32.MIN_NORMAL_VALUE);
    for (let at = pixel; at < pixel + span; at += planeBytes) sum = f32x4.add(sum, v128.load(at));
    for (let at = pixel; at < pixel + span; at += planeBytes) v128.store(at, f32x4.div(v128.load(at), sum));
  }
}

/**
 * Each class's plane is the sum of the queries' masks, each times its weight for that class. `weights` lie class by
 * class. The planes of both lie `planeBytes` apart, and their first `bytes` are done, 64 at a time.
 */
export function sumQueries(
  masks: usize,
  bytes: usize,
  planeBytes: usize,
  queries: usize,
  weights: usize,
  classes: usize,
  target: usize,
): void {
  // Sixteen pixels of every mask stay in the CPU cache for all classes, and their four sums do not wait for each other.
  for (let at: usize = 0; at < bytes; at += 64) {
    for (let label: usize = 0, weightAt = weights; label < classes; label++) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let query: usize = 0, mask = masks + at; query < queries; query++, mask += planeBytes, weightAt += 4) {
        const weight = v128.load32_splat(weightAt);
        a = f32x4.add(a, f32x4.mul(v128.load(mask), weight));
        b = f32x4.add(b, f32x4.mul(v128.load(mask, 16), weight));
        c = f32x4.add(c, f32x4.mul(v128.load(mask, 32), weight));
        d = f32x4.add(d, f32x4.mul(v128.load(mask, 48), weight));
      }
      const to = target + label * planeBytes + at;
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
  }
}
