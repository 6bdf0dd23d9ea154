// Polygonized regions from pixels to degrees. Each operation is that of the JavaScript for all other shapes, in the
// same order, so that both give the same bits.

/** The cells that are at hand form a square table, which repeats over the scene. */
const SLOTS_ACROSS = 16;
/** A slot holds its cell's column and row, and then nine terms, each for longitude and for latitude. */
const SLOT_BYTES = 160;

function evaluate(terms: usize, at: v128): v128 {
  const inner = f64x2.add(v128.load(terms, 16), f64x2.mul(at, v128.load(terms, 32)));
  return f64x2.add(v128.load(terms), f64x2.mul(at, inner));
}

/** Transforms the points from `first` up to `end`. Returns the first one whose cell is not in `slots`, or else `end`. */
export function transformPoints(
  source: usize,
  first: usize,
  end: usize,
  side: f64,
  slots: usize,
  target: usize,
): usize {
  for (let point = first; point < end; point++) {
    const pixel = v128.load(source + 16 * point);
    const cell = f64x2.floor(f64x2.mul(pixel, f64x2.splat(1 / side)));
    const index = v128.and(i32x4.trunc_sat_f64x2_s_zero(cell), i32x4.splat(SLOTS_ACROSS - 1));
    const slot = slots + SLOT_BYTES * (i32x4.extract_lane(index, 1) * SLOTS_ACROSS + i32x4.extract_lane(index, 0));
    if (!i64x2.all_true(f64x2.eq(cell, v128.load(slot)))) return point;
    const within = f64x2.sub(pixel, f64x2.mul(cell, f64x2.splat(side)));
    const uv = f64x2.sub(f64x2.mul(within, f64x2.splat(2 / side)), f64x2.splat(1));
    const u = f64x2.shuffle(uv, uv, 0, 0);
    const v = f64x2.shuffle(uv, uv, 1, 1);
    const inner = f64x2.add(
      inline.always(evaluate(slot + 64, u)),
      f64x2.mul(v, inline.always(evaluate(slot + 112, u))),
    );
    v128.store(target + 16 * point, f64x2.add(inline.always(evaluate(slot + 16, u)), f64x2.mul(v, inner)));
  }
  return end;
}

/** Whether a ring has only upright edges between whole pixels, none longer than `longest`, and stays within `limits`. */
function isPlain(pixels: usize, degrees: usize, bytes: usize, longest: f64, limits: v128): bool {
  let good = i64x2.splat(-1);
  let last = v128.load(pixels + bytes - 16);
  for (let at: usize = 0; at < bytes; at += 16) {
    const pixel = v128.load(pixels + at);
    const step = f64x2.abs(f64x2.sub(pixel, last));
    const isStill = f64x2.eq(step, f64x2.splat(0));
    good = v128.and(good, v128.or(isStill, i64x2.shuffle(isStill, isStill, 1, 0)));
    good = v128.and(good, v128.and(f64x2.eq(pixel, f64x2.floor(pixel)), f64x2.le(step, f64x2.splat(longest))));
    good = v128.and(good, f64x2.le(f64x2.abs(v128.load(degrees + at)), limits));
    last = pixel;
  }
  return i64x2.all_true(good);
}

/** Winds a shell anticlockwise or a hole clockwise, and keeps its first vertex. */
function orient(ring: usize, bytes: usize, isShell: bool): void {
  const origin = load<f64>(ring, 8);
  let twice: f64 = 0;
  for (let at = ring, last = ring + bytes - 16; at < ring + bytes; last = at, at += 16)
    twice += (load<f64>(last) - load<f64>(at)) * (load<f64>(last, 8) - origin + (load<f64>(at, 8) - origin));
  if (twice > 0 === isShell) return;
  for (let front = ring + 16, back = ring + bytes - 16; front < back; front += 16, back -= 16) {
    const point = v128.load(front);
    v128.store(front, v128.load(back));
    v128.store(back, point);
  }
}

/**
 * Orients the transformed rings of `count` packed polygons. Each gets a byte in `flags`: 1 if that was all it needed,
 * and 0 if it might have to be noded, densified or cut.
 */
export function orientPolygons(
  layout: usize,
  count: usize,
  pixels: usize,
  degrees: usize,
  longest: f64,
  slack: f64,
  flags: usize,
): void {
  const limits = f64x2(180 + slack, 90 + slack);
  let next = layout;
  let at: usize = 0;
  for (let shape: usize = 0; shape < count; shape++) {
    let isDone = true;
    for (let parts = load<i32>(next); parts > 0; parts--) {
      next += 4;
      const rings = load<i32>(next);
      for (let ring = 0; ring < rings; ring++) {
        next += 4;
        const bytes: usize = 8 * load<i32>(next);
        isDone = isDone && isPlain(pixels + at, degrees + at, bytes, longest, limits);
        if (isDone) orient(degrees + at, bytes, ring === 0);
        at += bytes;
      }
    }
    next += 4;
    store<u8>(flags + shape, isDone);
  }
}
