import { InferError } from "../../src/errors.js";

/** A small seeded generator of numbers from 0 to 1 (mulberry32). */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A copy with a few bytes changed, set to extremes, repeated or cut off. Headers are hit most. */
export function mutate(original, random) {
  let bytes = Uint8Array.from(original);
  const below = (limit) => Math.floor(random() * limit);
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const at = below(random() < 0.5 ? Math.min(bytes.length, 512) : bytes.length);
    const choice = below(10);
    if (choice < 4) bytes[at] = below(256);
    else if (choice < 6) bytes[at] ^= 1 << below(8);
    else if (choice < 8) bytes.fill([0, 0x7f, 0xff][below(3)], at, at + 1 + below(4));
    else if (choice < 9) bytes = Uint8Array.from([...bytes.subarray(0, at + below(32)), ...bytes.subarray(at)]);
    else bytes = bytes.slice(0, at);
  }
  return bytes;
}

/** Feeds `parse` mutations of each sample. Each must give a result or our own error. FUZZ_RUNS makes it longer. */
export async function fuzz(samples, parse, runs = 200) {
  for (let seed = 1; seed <= Number(process.env.FUZZ_RUNS ?? runs); seed++) {
    for (const [index, sample] of samples.entries()) {
      try {
        await parse(mutate(sample, seeded(seed)), index);
      } catch (error) {
        if (error instanceof InferError && error.code !== "internal") continue;
        throw new Error(`Seed ${seed} on sample ${index} threw a foreign error.`, { cause: error });
      }
    }
  }
}
