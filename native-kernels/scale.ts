/** Copies a rectangle of floats as `x * gain + bias`, clamped between `low` and `high`. It may work in place. */
export function scale(
  source: usize,
  sourceRowBytes: usize,
  target: usize,
  targetRowBytes: usize,
  width: usize,
  height: usize,
  gain: f32,
  bias: f32,
  low: f32,
  high: f32,
): void {
  const gains = f32x4.splat(gain);
  const biases = f32x4.splat(bias);
  const lows = f32x4.splat(low);
  const highs = f32x4.splat(high);
  const bytes: usize = width * 4;
  for (let y: usize = 0; y < height; y++) {
    const from = source + y * sourceRowBytes;
    const to = target + y * targetRowBytes;
    let at: usize = 0;
    for (; at + 16 <= bytes; at += 16) {
      const scaled = f32x4.add(f32x4.mul(v128.load(from + at), gains), biases);
      v128.store(to + at, f32x4.pmin(f32x4.pmax(scaled, lows), highs));
    }
    for (; at < bytes; at += 4) store<f32>(to + at, min(max(load<f32>(from + at) * gain + bias, low), high));
  }
}

/**
 * Undoes `scale`: writes the bytes whose `byte * gain + bias` are these floats, and says whether all of them are. Up to
 * four values past the end of each are written to.
 */
export function packBytes(source: usize, count: usize, gain: f32, bias: f32, target: usize): bool {
  const gains = f32x4.splat(gain);
  const biases = f32x4.splat(bias);
  const inverse = f32x4.splat(1 / gain);
  // Adding 2^23 rounds to a whole number, and leaves that number in the low bits.
  const magic = f32x4.splat(8388608);
  // The last vector is filled with what a zero gives.
  v128.store(source + 4 * count, biases);
  for (let at: usize = 0; at < count; at += 4) {
    const values = v128.load(source + 4 * at);
    const whole = v128.and(f32x4.add(f32x4.mul(f32x4.sub(values, biases), inverse), magic), i32x4.splat(255));
    if (v128.any_true(f32x4.ne(f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(whole), gains), biases), values)))
      return false;
    const narrow = i16x8.narrow_i32x4_u(whole, whole);
    v128.store32_lane(target + at, i8x16.narrow_i16x8_u(narrow, narrow), 0);
  }
  return true;
}
