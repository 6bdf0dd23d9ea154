import { expect, it } from "vitest";
import { createKernels } from "../../src/engine/kernels.js";
import { createPreprocessor } from "../../src/preprocess/tile.js";

/** A tile of five pixels, of which the scene has 10, a gap and 30. */
function cut(step, padding) {
  const kernels = createKernels();
  const channels = [{ first: { gain: 1, bias: 0 }, rest: [{ epsilon: 0, ...step }] }];
  const planes = { address: kernels.put("strip", Float32Array.of(10, 0, 30)), rowBytes: 12, planeBytes: 12 };
  const target = new Float32Array(5);
  const cutting = { planes, visible: { x: 0, y: 0, width: 3, height: 1 }, present: Uint8Array.of(1, 0, 1) };
  createPreprocessor(kernels, { channels, dates: 1, padding }, [0], { width: 5, height: 1 })(cutting, target);
  return [...target];
}

it.each([
  [{ kind: "standardize", joint: false }, "mirror", [-1, 0, 1, 0, -1]],
  [{ kind: "standardize", joint: true }, "flat", [-1, 0, 1, 0, 0]],
  [{ kind: "stretch", percentiles: [0, 100], joint: false }, "mirror", [0, 0, 1, 0, 0]],
])("keeps missing pixels at zero after %o, with %s padding", (step, padding, expected) => {
  expect(cut(step, padding)).toEqual(expected.map((value) => expect.closeTo(value, 5)));
});
