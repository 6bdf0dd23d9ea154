// Agreement on objects: the F1 score of `eval`, with the original's as the ground truth.
import { measureBox } from "../../geometry/plane.js";
import { createOverlayArea } from "../../vector/eval/overlay-area.js";
import { scoreFeatures } from "../../vector/eval/score.js";
import type { Feature } from "../../vector/feature.js";
import type { InputFeature } from "../../vector/read/layer.js";
import { type AgreementMetric, type AgreementTally, poolTallies } from "../agreement.js";
import type { TileResult } from "../tile-results.js";

const MATCH_IOU = 0.5;
/** Objects near the threshold come and go. */
const OBJECT_SLACK = 2;
/** Two boxes of this share of an object's sides match until they are a tenth of those sides apart. */
const KEYPOINT_BOX = 0.3;

const toOutline = ({ parts, properties }: Feature): InputFeature[] => [
  { rings: parts.flat(), lines: [], points: [], properties },
];

/** A small box around each keypoint, whose class is the keypoint's number. */
function toKeypointBoxes({ parts, properties }: Feature): InputFeature[] {
  const { keypoints } = properties;
  if (!Array.isArray(keypoints)) return [];
  const [west, south, east, north] = measureBox(parts.flat());
  const [across, down] = [east - west, north - south].map((side) => (KEYPOINT_BOX * side) / 2);
  return keypoints.flatMap((keypoint: number[] | null, index) => {
    if (!keypoint) return [];
    const [x, y] = keypoint;
    const ring = Float64Array.of(
      x - across,
      y - down,
      x + across,
      y - down,
      x + across,
      y + down,
      x - across,
      y + down,
    );
    return { rings: [ring], lines: [], points: [], properties: { class: index + 1 } };
  });
}

/** The F1 score of each class. `describe` names it, and `toScored` gives what is matched of a feature. */
export function tallyObjects(
  found: TileResult[],
  expected: TileResult[],
  describe: (name: string) => string,
  toScored = toOutline,
): AgreementTally[] {
  const [ours, theirs] = [found, expected].map((results) =>
    results.flatMap(({ features }) => features.flatMap(toScored)),
  );
  // Turf would take seconds, and no independent judge is needed here.
  const { classes } = scoreFeatures(ours, theirs, { iou: MATCH_IOU }, createOverlayArea(0));
  return classes.map(({ class: name, matched, found, truth }) => {
    return { name: describe(name), shared: 2 * matched, total: found + truth, slack: OBJECT_SLACK };
  });
}

export const OBJECT_METRIC: AgreementMetric = {
  name: "F1",
  shapes: true,
  finds: { noun: "object", least: 20, ample: 400 },
  createCounter: () => (result) => result.features.length,
  compare(found, expected) {
    const objects = tallyObjects(found, expected, (name) => `the class ${name}`);
    const keypoints = tallyObjects(found, expected, (number) => `keypoint ${number}`, toKeypointBoxes);
    return { overall: poolTallies(objects), parts: [...objects, ...keypoints] };
  },
};
