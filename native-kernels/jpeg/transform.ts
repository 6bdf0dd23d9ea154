// The inverse DCT, with the 13-bit weights and the rounding of libjpeg's accurate integer method (JDCT_ISLOW).
// Its inputs are weighed in pairs: 0 and 4, 2 and 6, 1 and 3, and 5 and 7. A block is laid out to need no transposing:
// each vector holds one pair of rows, interleaved, for the columns 0, 4, 2, 6, and 64 bytes on for 1, 3, 5, 7.

/** For each pair of inputs, its weights in the outputs 0 to 3. Outputs 7 to 4 have the same, but for the odd ones' sign. */
const WEIGHTS = memory.data<i16>(
  [
    8192, 8192, 8192, -8192, 8192, -8192, 8192, 8192, 10703, 4433, 4433, -10704, -4433, 10704, -10703, -4433, 11363,
    9633, 9633, -2259, 6437, -11362, 2260, -6436, 6437, 2260, -11362, -6436, 2261, 9633, 9633, -11363,
  ],
  16,
);
/** The rounding of each pass. The second also lifts the samples to 0 to 255. */
export const BIASES = memory.data<i32>([1 << 10, (1 << 17) + (128 << 18)]);
/** Puts the outputs 7 to 4 of two rows in order. */
const UNMIRROR = memory.data<u8>([0, 1, 2, 3, 7, 6, 5, 4, 8, 9, 10, 11, 15, 14, 13, 12]);
/** What the first pass gives: rows of 16 bits, whose columns are in the order of the pairs. */
export const ROWS = memory.data(128, 16);

export function weigh(weights: usize, pairs: v128, pair: usize, output: usize): v128 {
  return i32x4.dot_i16x8_s(pairs, v128.load32_splat(weights + pair * 16 + output * 4));
}

/** Outputs `row` and `last - row` share their parts, and differ in a sign. */
export function storeRows(
  weights: usize,
  last: usize,
  to: usize,
  row: usize,
  even: v128,
  odd13: v128,
  odd57: v128,
): void {
  const odd = i32x4.add(inline.always(weigh(weights, odd13, 2, row)), inline.always(weigh(weights, odd57, 3, row)));
  const both = i16x8.narrow_i32x4_s(i32x4.shr_s(i32x4.add(even, odd), 11), i32x4.shr_s(i32x4.sub(even, odd), 11));
  v128.store64_lane(to + row * 16, both, 0);
  v128.store64_lane(to + (last - row) * 16, both, 1);
}

/** Dequantizes a vector of the block, and leaves zeros there. */
export function takePairs(block: usize, steps: usize, at: usize): v128 {
  const pairs = i16x8.mul(v128.load(block + at), v128.load(steps + at));
  v128.store(block + at, i16x8.splat(0));
  return pairs;
}

function transformColumns(block: usize, steps: usize, to: usize): void {
  const even04 = inline.always(takePairs(block, steps, 0));
  const even26 = inline.always(takePairs(block, steps, 16));
  const odd13 = inline.always(takePairs(block, steps, 32));
  const odd57 = inline.always(takePairs(block, steps, 48));
  const bias = v128.load32_splat(BIASES);
  const sum = i32x4.add(inline.always(weigh(WEIGHTS, even04, 0, 0)), bias);
  const difference = i32x4.add(inline.always(weigh(WEIGHTS, even04, 0, 1)), bias);
  const outer = inline.always(weigh(WEIGHTS, even26, 1, 0));
  const inner = inline.always(weigh(WEIGHTS, even26, 1, 1));
  inline.always(storeRows(WEIGHTS, 7, to, 0, i32x4.add(sum, outer), odd13, odd57));
  inline.always(storeRows(WEIGHTS, 7, to, 1, i32x4.add(difference, inner), odd13, odd57));
  inline.always(storeRows(WEIGHTS, 7, to, 2, i32x4.sub(difference, inner), odd13, odd57));
  inline.always(storeRows(WEIGHTS, 7, to, 3, i32x4.sub(sum, outer), odd13, odd57));
}

/** One pair of a row's inputs, in the outputs 0 to 3. */
export function spread(weights: usize, row: usize, pair: usize): v128 {
  return i32x4.dot_i16x8_s(v128.load32_splat(row + pair * 4), v128.load(weights + pair * 16));
}

/** A row's outputs 0 to 3 and 7 to 4. */
function transformRow(row: usize): v128 {
  const bias = v128.load32_splat(BIASES, 4);
  const even = i32x4.add(
    i32x4.add(inline.always(spread(WEIGHTS, row, 0)), inline.always(spread(WEIGHTS, row, 1))),
    bias,
  );
  const odd = i32x4.add(inline.always(spread(WEIGHTS, row, 2)), inline.always(spread(WEIGHTS, row, 3)));
  return i16x8.narrow_i32x4_s(i32x4.shr_s(i32x4.add(even, odd), 18), i32x4.shr_s(i32x4.sub(even, odd), 18));
}

function transformTwoRows(row: usize, target: usize, rowBytes: usize): void {
  const mirrored = i8x16.narrow_i16x8_u(inline.always(transformRow(row)), inline.always(transformRow(row + 16)));
  const samples = i8x16.swizzle(mirrored, v128.load(UNMIRROR));
  v128.store64_lane(target, samples, 0);
  v128.store64_lane(target + rowBytes, samples, 1);
}

/** Turns a block of coefficients into 8 by 8 samples at `target`, and leaves the block zeroed. */
export function transformBlock(block: usize, steps: usize, target: usize, rowBytes: usize): void {
  inline.always(transformColumns(block, steps, ROWS));
  inline.always(transformColumns(block + 64, steps + 64, ROWS + 8));
  inline.always(transformTwoRows(ROWS, target, rowBytes));
  inline.always(transformTwoRows(ROWS + 32, target + 2 * rowBytes, rowBytes));
  inline.always(transformTwoRows(ROWS + 64, target + 4 * rowBytes, rowBytes));
  inline.always(transformTwoRows(ROWS + 96, target + 6 * rowBytes, rowBytes));
}
