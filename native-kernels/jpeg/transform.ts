// The inverse DCT, with the 13-bit weights and the rounding of libjpeg's accurate integer method (JDCT_ISLOW).
import { zipHigh, zipLow } from "./zip";

/** Pairs of weights, each repeated across a vector: for inputs 0 and 4, 2 and 6, 1 and 3, and 5 and 7. */
const PAIRS = memory.data<i16>([
  8192, 8192, 8192, -8192, 10703, 4433, 4433, -10704, 11363, 9633, 9633, -2259, 6437, -11362, 2260, -6436, 6437, 2260,
  -11362, -6436, 2261, 9633, 9633, -11363,
]);
const SUMS = memory.data(256, 16);

function weigh(pairs: v128, weights: usize): v128 {
  return i32x4.dot_i16x8_s(pairs, v128.load32_splat(PAIRS + weights * 4));
}

/** Four lanes of two rows, side by side. */
function loadPairs(at: usize, first: usize, second: usize): v128 {
  return zipLow(v128.load64_zero(at + first * 16), v128.load64_zero(at + second * 16));
}

/** Outputs `row` and its mirror share their parts, and differ in a sign. */
function finish(to: usize, row: usize, even: v128, odd13: v128, odd57: v128, shift: i32): void {
  const odd = i32x4.add(inline.always(weigh(odd13, 4 + row)), inline.always(weigh(odd57, 8 + row)));
  v128.store(to + row * 32, i32x4.shr_s(i32x4.add(even, odd), shift));
  v128.store(to + (7 - row) * 32, i32x4.shr_s(i32x4.sub(even, odd), shift));
}

/** Transforms the block's columns into `SUMS`, four at a time. */
function transformColumns(block: usize, bias: v128, shift: i32): void {
  for (let half: usize = 0; half < 16; half += 8) {
    const at = block + half;
    const to = SUMS + half * 2;
    const even04 = inline.always(loadPairs(at, 0, 4));
    const even26 = inline.always(loadPairs(at, 2, 6));
    const odd13 = inline.always(loadPairs(at, 1, 3));
    const odd57 = inline.always(loadPairs(at, 5, 7));
    const sum = i32x4.add(inline.always(weigh(even04, 0)), bias);
    const difference = i32x4.add(inline.always(weigh(even04, 1)), bias);
    const outer = inline.always(weigh(even26, 2));
    const inner = inline.always(weigh(even26, 3));
    inline.always(finish(to, 0, i32x4.add(sum, outer), odd13, odd57, shift));
    inline.always(finish(to, 1, i32x4.add(difference, inner), odd13, odd57, shift));
    inline.always(finish(to, 2, i32x4.sub(difference, inner), odd13, odd57, shift));
    inline.always(finish(to, 3, i32x4.sub(sum, outer), odd13, odd57, shift));
  }
}

function sumsRow(row: usize): v128 {
  return i16x8.narrow_i32x4_s(v128.load(SUMS + row * 32), v128.load(SUMS + row * 32, 16));
}

/** Writes four columns as rows, given as their pairs from rows 0 and 1, 2 and 3, 4 and 5, and 6 and 7. */
function storeColumns(to: usize, ab: v128, cd: v128, ef: v128, gh: v128): void {
  const lowTop = v128.shuffle<i32>(ab, cd, 0, 4, 1, 5);
  const highTop = v128.shuffle<i32>(ab, cd, 2, 6, 3, 7);
  const lowBottom = v128.shuffle<i32>(ef, gh, 0, 4, 1, 5);
  const highBottom = v128.shuffle<i32>(ef, gh, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<i64>(lowTop, lowBottom, 0, 2));
  v128.store(to, v128.shuffle<i64>(lowTop, lowBottom, 1, 3), 16);
  v128.store(to, v128.shuffle<i64>(highTop, highBottom, 0, 2), 32);
  v128.store(to, v128.shuffle<i64>(highTop, highBottom, 1, 3), 48);
}

/** Writes the rows of `SUMS` as the block's columns. */
function transposeSums(block: usize): void {
  const a = inline.always(sumsRow(0));
  const b = inline.always(sumsRow(1));
  const c = inline.always(sumsRow(2));
  const d = inline.always(sumsRow(3));
  const e = inline.always(sumsRow(4));
  const f = inline.always(sumsRow(5));
  const g = inline.always(sumsRow(6));
  const h = inline.always(sumsRow(7));
  inline.always(storeColumns(block, zipLow(a, b), zipLow(c, d), zipLow(e, f), zipLow(g, h)));
  inline.always(storeColumns(block + 64, zipHigh(a, b), zipHigh(c, d), zipHigh(e, f), zipHigh(g, h)));
}

/** Turns a block of coefficients into 8 by 8 samples at `target`, and leaves the block zeroed. */
export function transformBlock(block: usize, steps: usize, target: usize, rowBytes: usize): void {
  for (let at: usize = 0; at < 128; at += 16)
    v128.store(block + at, i16x8.mul(v128.load(block + at), v128.load(steps + at)));
  inline.always(transformColumns(block, i32x4.splat(1 << 10), 11));
  transposeSums(block);
  // The second rounding also lifts the samples to 0 to 255.
  inline.always(transformColumns(block, i32x4.splat((1 << 17) + (128 << 18)), 18));
  transposeSums(block);
  for (let row: usize = 0; row < 8; row++) {
    const samples = v128.load(block + row * 16);
    v128.store64_lane(target + row * rowBytes, i8x16.narrow_i16x8_u(samples, samples), 0);
    v128.store(block + row * 16, i16x8.splat(0));
  }
}
