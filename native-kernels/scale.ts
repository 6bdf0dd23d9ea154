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
