import { expect, it } from "vitest";
import { KERNEL_CASES } from "../../bench/kernel-cases.mjs";
import { agree } from "../../bench/kernels.mjs";
import { createKernels } from "../../src/engine/kernels.js";

it("has a plain loop for every kernel", () => {
  // JPEG decoding is set beside sharp instead.
  const kernels = Object.keys(createKernels().call).filter(
    (name) => !["memory", "heapBase", "decodeJpeg"].includes(name),
  );
  expect(Object.keys(KERNEL_CASES).sort()).toEqual(kernels.sort());
});

it.each(Object.keys(KERNEL_CASES))("%s agrees with its plain loop", (name) => {
  expect(agree(KERNEL_CASES[name](createKernels()))).toBe(true);
});

it("notices when they differ", () => {
  expect(agree({ kernel: () => [[1, 2]], plain: () => [[1, 2.001]] })).toBe(false);
});
