export const SIGMOID = 1;
export const SOFTMAX = 2;
/** Each channel's share of their sum. */
export const SHARES = 3;

// Constants are loaded, because V8 would build a vector anew at every use.
const LIMITS = memory.data<f32>([-80, 80]);
/** The logarithms of e to base 2 and of 2, and 1.5 * 2^23. */
const FACTORS = memory.data<f32>([<f32>Math.LOG2E, <f32>Math.LN2, 12582912]);
/** Of the Taylor series, from the sixth power down. */
const COEFFICIENTS = memory.data<f32>([1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1]);

/** e to the x, within about one part in ten million: a power of two times a polynomial of what is left. */
export function exponential(x: v128): v128 {
  const held = f32x4.pmin(f32x4.pmax(x, v128.load32_splat(LIMITS)), v128.load32_splat(LIMITS, 4));
  const twos = f32x4.mul(held, v128.load32_splat(FACTORS));
  // Adding this rounds to a whole number, and leaves that number in the low bits.
  const magic = v128.load32_splat(FACTORS, 8);
  const rounded = f32x4.add(twos, magic);
  const rest = f32x4.mul(f32x4.sub(twos, f32x4.sub(rounded, magic)), v128.load32_splat(FACTORS, 4));
  const one = v128.load32_splat(COEFFICIENTS, 20);
  let sum = f32x4.add(f32x4.mul(rest, v128.load32_splat(COEFFICIENTS)), v128.load32_splat(COEFFICIENTS, 4));
  sum = f32x4.add(f32x4.mul(sum, rest), v128.load32_splat(COEFFICIENTS, 8));
  sum = f32x4.add(f32x4.mul(sum, rest), v128.load32_splat(COEFFICIENTS, 12));
  sum = f32x4.add(f32x4.mul(sum, rest), v128.load32_splat(COEFFICIENTS, 16));
  sum = f32x4.add(f32x4.mul(sum, rest), one);
  sum = f32x4.add(f32x4.mul(sum, rest), one);
  return i32x4.add(sum, i32x4.shl(rounded, 23));
}
