import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { InferError } from "../../src/errors.js";
import { guardDecode } from "../../src/imagery/formats/errors.js";
import { fuzz } from "../support/fuzz.js";

const sample = Buffer.from("a sample that is long enough to damage");

/** Fuzzes a parser that takes the sample, and does this with anything else. */
const fuzzWith = (onDamage) => fuzz([sample], (bytes) => sample.equals(bytes) || onDamage(bytes), { runs: 20 });

const throwing = (error) => () => {
  throw error;
};
const refusal = (cause) => new InferError("imagery", "It is damaged.", { cause });

beforeEach(() => vi.stubEnv("FUZZ_RUNS", undefined));
afterEach(() => vi.unstubAllEnvs());

it("passes a parser that takes the sample and refuses its damaged copies", async () => {
  const refuse = vi.fn(throwing(refusal(new Error("it holds 3 of 4 bytes"))));
  await fuzzWith(refuse);
  expect(refuse.mock.calls.length).toBeGreaterThan(15);
});

it("fails a parser that refuses everything", () =>
  expect(fuzz([sample], throwing(refusal()))).rejects.toThrow(/Sample 0 is not accepted/));

it("fails when there is nothing to try", () => expect(fuzz([], () => {})).rejects.toThrow(/no sample/));

it.each([
  ["a foreign error", throwing(new Error("no"))],
  ["an internal error", throwing(new InferError("internal", "no"))],
  ["a decoder's TypeError that is told as damage", () => guardDecode("a.tif", "a block", () => sample.missing.length)],
  ["a read past the end", () => guardDecode("a.tif", "a block", () => sample.readUInt32LE(999))],
  ["a trap in WebAssembly", throwing(refusal(new WebAssembly.RuntimeError("out of bounds")))],
  ["a slip deep among the causes", throwing(refusal(refusal(new Error("no", { cause: new ReferenceError("x") }))))],
])("fails on %s, and names the seed", (_, onDamage) =>
  expect(fuzzWith(onDamage)).rejects.toThrow(/^Seed 1 on sample 0/),
);
