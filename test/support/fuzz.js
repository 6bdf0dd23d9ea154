import { InferError } from "../../src/errors.js";

/** A small seeded generator of numbers from 0 to 1 (mulberry32). */
export function createRandom(seed) {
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

/** What the engine throws when code goes wrong. No check of ours throws these, and `JSON.parse` has its SyntaxError. */
const BUG_TYPES = [TypeError, RangeError, ReferenceError, URIError, WebAssembly.RuntimeError];

const isBug = (error) =>
  error instanceof Error && (BUG_TYPES.some((kind) => error instanceof kind) || isBug(error.cause));

/** Whether an error is one of our own that a check gave, and no slip that was caught and blamed on the input. */
export const isRefusal = (error) => error instanceof InferError && error.code !== "internal" && !isBug(error);

/**
 * `parse` must accept each sample as it is, and accept or refuse each damaged copy. It refuses by throwing.
 * FUZZ_RUNS overrides `runs`.
 */
export async function fuzz(samples, parse, { runs = 200, damage = mutate } = {}) {
  if (samples.length === 0) throw new Error("There is no sample.");
  for (const [index, sample] of samples.entries()) {
    try {
      await parse(sample, index);
    } catch (cause) {
      throw new Error(`Sample ${index} is not accepted even when undamaged.`, { cause });
    }
  }
  for (let seed = 1; seed <= Number(process.env.FUZZ_RUNS ?? runs); seed++) {
    for (const [index, sample] of samples.entries()) {
      try {
        await parse(damage(sample, createRandom(seed)), index);
      } catch (cause) {
        if (!isRefusal(cause)) throw new Error(`Seed ${seed} on sample ${index} met no check.`, { cause });
      }
    }
  }
}
