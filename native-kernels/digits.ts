// Coordinates as decimal text, with no table and no branch that depends on a digit.

/** Adding it leaves a whole number in the low bits of a float. */
const TWO_TO_52: f64 = 4503599627370496.0;

/** Whole numbers under 10^15, divided by a power of ten. The half keeps rounding from reaching a whole number. */
function divide(values: v128, divisor: f64): v128 {
  return f64x2.floor(f64x2.mul(f64x2.add(values, f64x2.splat(0.5)), f64x2.splat(1 / divisor)));
}

/** Splits whole numbers under 10^8: each 64-bit lane becomes its first four digits and its last four, as integers. */
function toGroups(values: v128): v128 {
  const first = inline.always(divide(values, 1e4));
  const last = f64x2.sub(values, f64x2.mul(first, f64x2.splat(1e4)));
  return i32x4.shuffle(f64x2.add(first, f64x2.splat(TWO_TO_52)), f64x2.add(last, f64x2.splat(TWO_TO_52)), 0, 4, 2, 6);
}

/** Writes a number from its four groups of four digits, of which three are decimals. Returns where it ends. */
function putGroups(groups: v128, isNegative: i32, start: usize): usize {
  const hundreds = i32x4.shr_u(i32x4.mul(groups, i32x4.splat(5243)), 19);
  const pairs = v128.or(hundreds, i32x4.shl(i16x8.sub(groups, i16x8.mul(hundreds, i16x8.splat(100))), 16));
  const tens = i16x8.shr_u(i16x8.mul(pairs, i16x8.splat(103)), 10);
  const digits = v128.or(tens, i16x8.shl(i16x8.sub(pairs, i16x8.mul(tens, i16x8.splat(10))), 8));
  // The digits to write reach from the first to the last that is not zero, and always take in the units.
  const kept = i8x16.bitmask(i8x16.gt_s(digits, i8x16.splat(0))) | 8;
  const zeros = ctz(kept);
  const decimals = 28 - clz(kept);
  const text = v128.or(digits, i8x16.splat(0x30));
  store<u8>(start, 0x2d);
  store<i32>(start + isNegative, i32x4.extract_lane(text, 0) >>> (8 * zeros));
  const point = start + isNegative + 4 - zeros;
  store<u8>(point, 0x2e);
  v128.store(point, i32x4.shuffle(text, text, 1, 2, 3, 0), 1);
  return point + decimals + i32(decimals > 0);
}

/**
 * Writes `count` positions as `[x,y],` for JSON or else as `x y,`, rounded to `scale` steps a degree. Returns where the
 * text ends, or 0 if a coordinate is not under 1000. `scale` is a power of ten, up to 10^12.
 */
export function putPositions(source: usize, count: usize, scale: f64, isJson: bool, target: usize): usize {
  const scales = f64x2.splat(scale);
  const toTwelveDecimals = f64x2.splat(1e12 / scale);
  const brackets = usize(isJson);
  const afterX = isJson ? 0x2c : 0x20;
  const afterY = isJson ? 0x2c5d : 0x2c;
  let at = target;
  for (let from = source; from < source + 16 * count; from += 16) {
    const steps = f64x2.floor(f64x2.add(f64x2.mul(v128.load(from), scales), f64x2.splat(0.5)));
    const sizes = f64x2.mul(f64x2.abs(steps), toTwelveDecimals);
    if (!i64x2.all_true(f64x2.lt(sizes, f64x2.splat(1e15)))) return 0;
    const signs = i64x2.bitmask(f64x2.lt(steps, f64x2.splat(0)));
    const firstEight = inline.always(divide(sizes, 1e8));
    const high = inline.always(toGroups(firstEight));
    const low = inline.always(toGroups(f64x2.sub(sizes, f64x2.mul(firstEight, f64x2.splat(1e8)))));
    store<u8>(at, 0x5b);
    at = inline.always(putGroups(i64x2.shuffle(high, low, 0, 2), signs & 1, at + brackets));
    store<u8>(at, afterX);
    at = inline.always(putGroups(i64x2.shuffle(high, low, 1, 3), signs >> 1, at + 1));
    store<u16>(at, afterY);
    at += 1 + brackets;
  }
  return at;
}
