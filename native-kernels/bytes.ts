// The commonest resamplings, which need no table of taps: up to four bands of bytes, as they are or halved. Both give
// the same bits as `resample`, in the same place. `width` and `height` are the target's.

const BY_BAND = memory.data(16, 16);

/** The swizzle that sorts four pixels' bytes by band. */
function sortByBand(bands: usize): v128 {
  for (let lane: usize = 0; lane < 16; lane++) store<u8>(BY_BAND + lane, (lane & 3) * bands + (lane >> 2));
  return v128.load(BY_BAND);
}

/** `low` has four values of each of the first two bands, and `high` of the other two. */
function storeBands(to: usize, planeBytes: usize, bands: usize, low: v128, high: v128, gain: v128): void {
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(low)), gain));
  if (bands > 1) v128.store(to + planeBytes, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(low)), gain));
  if (bands > 2)
    v128.store(to + 2 * planeBytes, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(high)), gain));
  if (bands > 3)
    v128.store(to + 3 * planeBytes, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(high)), gain));
}

export function deinterleave(
  source: usize,
  bands: usize,
  width: usize,
  height: usize,
  target: usize,
  rowBytes: usize,
  planeBytes: usize,
): void {
  const byBand = sortByBand(bands);
  const one = f32x4.splat(1);
  for (let y: usize = 0; y < height; y++) {
    const end = target + y * rowBytes + 4 * width;
    for (let from = source + y * width * bands, to = end - 4 * width; to < end; from += 4 * bands, to += 16) {
      const bytes = i8x16.swizzle(v128.load(from), byBand);
      inline.always(
        storeBands(to, planeBytes, bands, i16x8.extend_low_i8x16_u(bytes), i16x8.extend_high_i8x16_u(bytes), one),
      );
    }
  }
}

/** From four pixels in each of two rows: the two sums of the first band, then those of the second, and so on. */
function sumBlocks(at: usize, rowBytes: usize, byBand: v128): v128 {
  const upper = i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(at), byBand));
  return i16x8.add(upper, i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(at + rowBytes), byBand)));
}

/** By the mean of each 2 by 2 pixels. */
export function halve(
  source: usize,
  bands: usize,
  width: usize,
  height: usize,
  target: usize,
  rowBytes: usize,
  planeBytes: usize,
): void {
  const byBand = sortByBand(bands);
  const quarter = f32x4.splat(0.25);
  const sourceRow: usize = 2 * width * bands;
  for (let y: usize = 0; y < height; y++) {
    const end = target + y * rowBytes + 4 * width;
    for (let from = source + 2 * y * sourceRow, to = end - 4 * width; to < end; from += 8 * bands, to += 16) {
      const left = inline.always(sumBlocks(from, sourceRow, byBand));
      const right = inline.always(sumBlocks(from + 4 * bands, sourceRow, byBand));
      const low = i32x4.shuffle(left, right, 0, 4, 1, 5);
      const high = i32x4.shuffle(left, right, 2, 6, 3, 7);
      inline.always(storeBands(to, planeBytes, bands, low, high, quarter));
    }
  }
}
