/** The same floats from `low` to `high` on every run. */
export function randomFloats(length, low = 0, high = 1, seed = length) {
  let state = seed;
  return Float32Array.from({ length }, () => {
    state = Math.imul(state, 1664525) + 1013904223;
    return low + ((high - low) * (state >>> 8)) / 2 ** 24;
  });
}
