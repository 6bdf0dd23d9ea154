import { expect, it } from "vitest";
import { createCancelFlag, setCancelFlag, withCancelFlag } from "../../../src/decoders/cancellation.js";
import { nonMaxSuppression } from "../../../src/decoders/objects/nms.js";

const boxes = () => [0.9, 0.8].map((score) => ({ left: 0, top: 0, right: 8, bottom: 8, classValue: 1, score }));

it("gives up comparing boxes once their run has ended, and goes on with another run's", () => {
  const [ended, other] = [createCancelFlag(), createCancelFlag()];
  setCancelFlag(ended);
  expect(() => withCancelFlag(ended, () => nonMaxSuppression(boxes(), 0.5))).toThrow("cancelled");
  withCancelFlag(other, () => expect(nonMaxSuppression(boxes(), 0.5)).toHaveLength(1));
  expect(nonMaxSuppression(boxes(), 0.5)).toHaveLength(1);
});
