const BITS = 11;
const DIGITS = 1 << BITS;

/** The indices that sort non-negative `keys`, by LSD radix sort. Ties keep the order of `within`. */
export function argsort(keys: Int32Array, within?: Int32Array): Int32Array {
  let order = within ? within.slice() : keys.map((_, at) => at);
  let spare = new Int32Array(keys.length);
  const starts = new Int32Array(DIGITS + 1);
  const largest = keys.reduce((most, key) => Math.max(most, key), 0);
  for (let shift = 0; largest >= 2 ** shift; shift += BITS) {
    starts.fill(0);
    for (let at = 0; at < keys.length; at++) starts[((keys[at] >> shift) & (DIGITS - 1)) + 1]++;
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < order.length; at++) spare[starts[(keys[order[at]] >> shift) & (DIGITS - 1)]++] = order[at];
    [order, spare] = [spare, order];
  }
  return order;
}
