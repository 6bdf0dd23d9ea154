// Rows of samples to RGB, rounded as libjpeg rounds. Each function works in whole vectors, past its row's end.
import { zipHigh, zipLow } from "./zip";

/**
 * libjpeg's fancy upsampling of a chroma row, to 16 bits: three parts of the nearest sample and one of the next.
 * `far` is `near` where rows are not doubled. `line` has room for the row and a sample on either side.
 */
export function upsampleRow(near: usize, far: usize, width: usize, bothWays: bool, line: usize, target: usize): void {
  const three = i16x8.splat(3);
  for (let x: usize = 0; x < width; x += 8) {
    v128.store(line + x * 2, i16x8.add(i16x8.mul(v128.load8x8_u(near + x), three), v128.load8x8_u(far + x)), 2);
  }
  store<u16>(line, load<u16>(line, 2));
  store<u16>(line + width * 2, load<u16>(line + width * 2), 2);

  const leftBias = i16x8.splat(bothWays ? 8 : 4);
  const rightBias = i16x8.splat(bothWays ? 7 : 8);
  for (let x: usize = 0; x < width; x += 8) {
    const at = line + x * 2;
    const middle = i16x8.mul(v128.load(at, 2), three);
    const left = i16x8.shr_u(i16x8.add(i16x8.add(middle, v128.load(at)), leftBias), 4);
    const right = i16x8.shr_u(i16x8.add(i16x8.add(middle, v128.load(at, 4)), rightBias), 4);
    v128.store(target + x * 4, zipLow(left, right));
    v128.store(target + x * 4, zipHigh(left, right), 16);
  }
}

export function widenRow(source: usize, width: usize, target: usize): void {
  for (let x: usize = 0; x < width; x += 8) v128.store(target + x * 2, v128.load8x8_u(source + x));
}

/** Loaded, because V8 would build a constant vector anew at every use. */
const WEIGHTS = memory.data<i16>([128, 13173, 25297, 0, -22554, 18734]);
const WITHOUT_FOURTHS = memory.data<u8>([0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0]);

/** Interleaves a row of 8-bit first samples with two of 16-bit ones, which are chroma when `ycbcr`. */
export function colourRow(first: usize, second: usize, third: usize, width: usize, ycbcr: bool, target: usize): void {
  const centre = v128.load16_splat(WEIGHTS);
  const redWeight = v128.load16_splat(WEIGHTS, 2);
  const blueWeight = v128.load16_splat(WEIGHTS, 4);
  const greenWeights = v128.load32_splat(WEIGHTS, 8);
  const half = i32x4.shl(i32x4.extend_low_i16x8_s(centre), 8);
  const packing = v128.load(WITHOUT_FOURTHS);
  for (let x: usize = 0; x < width; x += 8) {
    let red = v128.load8x8_u(first + x);
    let green = v128.load(second + x * 2);
    let blue = v128.load(third + x * 2);
    if (ycbcr) {
      // Each weight is split into a whole part, which is added, and a fraction that fits 16 bits.
      const luma = red;
      const cb = i16x8.sub(green, centre);
      const cr = i16x8.sub(blue, centre);
      const low = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipLow(cb, cr), greenWeights), half), 16);
      const high = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipHigh(cb, cr), greenWeights), half), 16);
      red = i16x8.add(i16x8.add(luma, cr), i16x8.q15mulr_sat_s(cr, redWeight));
      green = i16x8.add(i16x8.sub(luma, cr), i16x8.narrow_i32x4_s(low, high));
      blue = i16x8.add(i16x8.add(luma, cb), i16x8.q15mulr_sat_s(cb, blueWeight));
    }
    const reds = i8x16.narrow_i16x8_u(red, red);
    const greens = i8x16.narrow_i16x8_u(green, green);
    const redsAndGreens = v128.shuffle<u8>(reds, greens, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const blues = i16x8.extend_low_i8x16_u(i8x16.narrow_i16x8_u(blue, blue));
    v128.store(target + x * 3, i8x16.swizzle(zipLow(redsAndGreens, blues), packing));
    v128.store(target + x * 3, i8x16.swizzle(zipHigh(redsAndGreens, blues), packing), 12);
  }
}
