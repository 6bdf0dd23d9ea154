const SIGMOID = 1;
const SOFTMAX = 2;

/** e to the x, within about one part in ten million: a power of two times a polynomial of what is left. */
function exponential(x: v128): v128 {
  const held = f32x4.pmin(f32x4.pmax(x, f32x4.splat(-80)), f32x4.splat(80));
  const twos = f32x4.mul(held, f32x4.splat(<f32>Math.LOG2E));
  // Adding 1.5 * 2^23 rounds to a whole number, and leaves that number in the low bits.
  const magic = f32x4.splat(12582912);
  const rounded = f32x4.add(twos, magic);
  const rest = f32x4.mul(f32x4.sub(twos, f32x4.sub(rounded, magic)), f32x4.splat(<f32>Math.LN2));
  let sum = f32x4.add(f32x4.mul(rest, f32x4.splat(1.0 / 720)), f32x4.splat(1.0 / 120));
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1.0 / 24));
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1.0 / 6));
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(0.5));
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1));
  sum = f32x4.add(f32x4.mul(sum, rest), f32x4.splat(1));
  return i32x4.add(sum, i32x4.shl(rounded, 23));
}

/**
 * For a rectangle of score planes, writes each pixel's best channel as its entry in `labelOf`, and its probability.
 * A pixel under `threshold` gets label 0. Labels take `labelBytes` (1 or 2) each. Up to three pixels past each row's
 * end are read, and none is written.
 */
export function pickClasses(
  source: usize,
  rowBytes: usize,
  planeBytes: usize,
  channels: usize,
  width: usize,
  height: usize,
  activation: i32,
  threshold: f32,
  labelOf: usize,
  labels: usize,
  labelBytes: usize,
  scores: usize,
  targetWidth: usize,
): void {
  const one = f32x4.splat(1);
  const least = f32x4.splat(threshold);
  for (let y: usize = 0; y < height; y++) {
    for (let x: usize = 0; x < width; x += 4) {
      const at = source + y * rowBytes + 4 * x;
      let best = v128.load(at);
      let label = v128.load32_splat(labelOf);
      for (let channel: usize = 1; channel < channels; channel++) {
        const value = v128.load(at + channel * planeBytes);
        label = v128.bitselect(v128.load32_splat(labelOf + 4 * channel), label, f32x4.gt(value, best));
        best = f32x4.pmax(best, value);
      }

      // Most of a map is background, whose probability nobody reads.
      let score = best;
      if (v128.any_true(label)) {
        if (activation === SOFTMAX && channels === 2) {
          // The commonest model of all needs only one power: that of the other channel.
          const other = f32x4.pmin(v128.load(at), v128.load(at + planeBytes));
          score = f32x4.div(one, f32x4.add(one, inline.always(exponential(f32x4.sub(other, best)))));
        } else if (activation === SOFTMAX) {
          let sum = f32x4.splat(0);
          for (let channel: usize = 0; channel < channels; channel++) {
            sum = f32x4.add(sum, inline.always(exponential(f32x4.sub(v128.load(at + channel * planeBytes), best))));
          }
          score = f32x4.div(one, sum);
        } else if (activation === SIGMOID) {
          score = f32x4.div(one, f32x4.add(one, inline.always(exponential(f32x4.neg(best)))));
        }
        score = f32x4.pmin(f32x4.pmax(score, f32x4.splat(0)), one);
        label = v128.and(label, v128.and(f32x4.ge(score, least), f32x4.eq(best, best)));
      }

      const pixel = y * targetWidth + x;
      label = i16x8.narrow_i32x4_u(label, label);
      if (x + 4 > width)
        storeSome(label, score, width - x, labels + labelBytes * pixel, labelBytes, scores + 4 * pixel);
      else {
        v128.store(scores + 4 * pixel, score);
        if (labelBytes === 1) v128.store32_lane(labels + pixel, i8x16.narrow_i16x8_u(label, label), 0);
        else v128.store64_lane(labels + 2 * pixel, label, 0);
      }
    }
  }
}

const LANES = memory.data(32, 16);

function storeSome(label: v128, score: v128, count: usize, labels: usize, labelBytes: usize, scores: usize): void {
  v128.store(LANES, score);
  v128.store(LANES, labelBytes === 1 ? i8x16.narrow_i16x8_u(label, label) : label, 16);
  memory.copy(scores, LANES, 4 * count);
  memory.copy(labels, LANES + 16, labelBytes * count);
}
