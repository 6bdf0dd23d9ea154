// Halves an image of bytes by the mean of each 2 by 2. That is the commonest resampling, and needs no table of taps.

const BY_BAND = memory.data(16, 16);

/** From four pixels in each of two rows: the two sums of the first band, then those of the second, and so on. */
function sumBlocks(at: usize, rowBytes: usize, byBand: v128): v128 {
  const upper = i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(at), byBand));
  return i16x8.add(upper, i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(at + rowBytes), byBand)));
}

/** Gives the same bits as `resample`, in the same place, for up to four bands. `width` and `height` are the target's. */
export function halve(
  source: usize,
  bands: usize,
  width: usize,
  height: usize,
  target: usize,
  rowBytes: usize,
  planeBytes: usize,
): void {
  for (let lane: usize = 0; lane < 16; lane++) store<u8>(BY_BAND + lane, (lane & 3) * bands + (lane >> 2));
  const byBand = v128.load(BY_BAND);
  const quarter = f32x4.splat(0.25);
  const sourceRow: usize = 2 * width * bands;
  for (let y: usize = 0; y < height; y++) {
    const end = target + y * rowBytes + 4 * width;
    for (let from = source + 2 * y * sourceRow, to = end - 4 * width; to < end; from += 8 * bands, to += 16) {
      const left = inline.always(sumBlocks(from, sourceRow, byBand));
      const right = inline.always(sumBlocks(from + 4 * bands, sourceRow, byBand));
      const low = i32x4.shuffle(left, right, 0, 4, 1, 5);
      const high = i32x4.shuffle(left, right, 2, 6, 3, 7);
      inline.always(storeMeans(to, i32x4.extend_low_i16x8_u(low), quarter));
      if (bands > 1) inline.always(storeMeans(to + planeBytes, i32x4.extend_high_i16x8_u(low), quarter));
      if (bands > 2) inline.always(storeMeans(to + 2 * planeBytes, i32x4.extend_low_i16x8_u(high), quarter));
      if (bands > 3) inline.always(storeMeans(to + 3 * planeBytes, i32x4.extend_high_i16x8_u(high), quarter));
    }
  }
}

function storeMeans(to: usize, sums: v128, quarter: v128): void {
  v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(sums), quarter));
}
