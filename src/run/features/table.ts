// The answer so far for each of --features, in flat arrays: a feature may lie in several ranges, and in several scenes.
import type { Answer, AnswerPlan } from "../../decoders/answers.js";
import type { Path } from "../../geometry/plane.js";

export type AnswerTable = ReturnType<typeof createAnswerTable>;

/** Shares differ by this much from one grid to another, though both show the whole feature. */
const SAME_SHARE = 0.05;

/** Means over pixels are joined across scenes, unless those overlap. Otherwise the scene that shows most is taken. */
export function createAnswerTable(count: number, { length, crops }: AnswerPlan, scenesOverlap = false) {
  const shares = new Float32Array(count);
  const scenes = new Int32Array(count);
  const values = new Float32Array(count * length);
  const outlines = new Map<number, Path[][]>();
  const getValues = (feature: number) => values.subarray(feature * length, (feature + 1) * length);
  /** What the scene that is being read has said so far. Scenes come one after another. */
  const pending = new Map<number, Answer>();
  let current = 0;

  function settle(): void {
    for (const answer of pending.values()) {
      const { feature, share } = answer;
      const held = shares[feature];
      const isJoined = held > 0 && !crops && !scenesOverlap;
      if (!isJoined && held > 0 && share <= held + SAME_SHARE) continue;
      const kept = isJoined ? average(answer, { share: held, values: getValues(feature) }) : answer;
      if (!isJoined || share > held) scenes[feature] = current;
      shares[feature] = kept.share;
      values.set(kept.values, feature * length);
      if (kept.parts) outlines.set(feature, kept.parts);
    }
    pending.clear();
  }

  function add(scene: number, answer: Answer): void {
    // A crop's answer is whole, and need not wait.
    if (scene !== current || crops) settle();
    current = scene;
    const earlier = pending.get(answer.feature);
    pending.set(answer.feature, earlier ? average(answer, earlier) : answer);
  }

  return { shares, scenes, outlines, getValues, add, settle };
}

function average(answer: Answer, other: { share: number; values: ArrayLike<number> }): Answer {
  const share = answer.share + other.share;
  const values = answer.values.map((value, i) => (value * answer.share + other.values[i] * other.share) / share);
  return { ...answer, share, values };
}
