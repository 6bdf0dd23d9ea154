// An inverse DCT to 4 by 4 samples, each the mean of 2 by 2 of those that transform.ts gives, but for rounding.
import { BIASES, ROWS, spread, storeRows, takePairs, weigh } from "./transform";

/** For each pair of inputs, its weights in the four outputs: the means of those in each two of the eight. */
const WEIGHTS = memory.data<i16>(
  [
    8192, 0, 8192, 0, 8192, 0, 8192, 0, 7568, -3135, -7568, 3135, -7568, 3135, 7568, -3135, 10498, 3687, 4348, -8899,
    -4348, 8899, -10498, -3687, -2462, -2088, 5947, -865, -5947, 865, 2462, 2088,
  ],
  16,
);

function transformColumns(block: usize, steps: usize, to: usize): void {
  const even04 = inline.always(takePairs(block, steps, 0));
  const even26 = inline.always(takePairs(block, steps, 16));
  const odd13 = inline.always(takePairs(block, steps, 32));
  const odd57 = inline.always(takePairs(block, steps, 48));
  const mean = i32x4.add(inline.always(weigh(WEIGHTS, even04, 0, 0)), v128.load32_splat(BIASES));
  const outer = inline.always(weigh(WEIGHTS, even26, 1, 0));
  inline.always(storeRows(WEIGHTS, 3, to, 0, i32x4.add(mean, outer), odd13, odd57));
  inline.always(storeRows(WEIGHTS, 3, to, 1, i32x4.sub(mean, outer), odd13, odd57));
}

function transformRow(row: usize): v128 {
  const even = i32x4.add(inline.always(spread(WEIGHTS, row, 0)), inline.always(spread(WEIGHTS, row, 1)));
  const odd = i32x4.add(inline.always(spread(WEIGHTS, row, 2)), inline.always(spread(WEIGHTS, row, 3)));
  return i32x4.shr_s(i32x4.add(i32x4.add(even, odd), v128.load32_splat(BIASES, 4)), 18);
}

/** Turns a block of coefficients into 4 by 4 samples at `target`, and leaves the block zeroed. */
export function transformHalved(block: usize, steps: usize, target: usize, rowBytes: usize): void {
  inline.always(transformColumns(block, steps, ROWS));
  inline.always(transformColumns(block + 64, steps + 64, ROWS + 8));
  const upper = i16x8.narrow_i32x4_s(inline.always(transformRow(ROWS)), inline.always(transformRow(ROWS + 16)));
  const lower = i16x8.narrow_i32x4_s(inline.always(transformRow(ROWS + 32)), inline.always(transformRow(ROWS + 48)));
  const samples = i8x16.narrow_i16x8_u(upper, lower);
  v128.store32_lane(target, samples, 0);
  v128.store32_lane(target + rowBytes, samples, 1);
  v128.store32_lane(target + 2 * rowBytes, samples, 2);
  v128.store32_lane(target + 3 * rowBytes, samples, 3);
}
