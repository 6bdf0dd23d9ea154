// Tells the user of `optimize` once a run on the CPU is seen to be long.
import { isOptimizedItem } from "../../../model/optimized.js";
import type { Run, RunProgress } from "../../../run/run.js";
import { formatDuration } from "../../terminal.js";

const LONG_SECONDS = 600;
/** Until then, the workers' start weighs too much. */
const SETTLING_SECONDS = 3;

/** A forest takes a row of pixels, and has nothing to quantize. */
function mayGain({ plan, model }: Pick<Run, "plan" | "model">): boolean {
  const isOptimized = model.isQuantized || isOptimizedItem(model.item);
  return plan.provider === "cpu" && !isOptimized && !model.inputs[0].axes.includes("pixel");
}

/** Gives the function to tell a run's progress to. `now` is in milliseconds. */
export function watchLongRun(
  run: Pick<Run, "plan" | "model" | "ahead">,
  say: (line: string) => void,
  now = () => performance.now(),
): (progress: RunProgress) => void {
  let isWatching = mayGain(run);
  let begun: number | undefined;
  let [before, largestStep] = [0, 0];
  return ({ done, total }) => {
    if (!isWatching) return;
    begun ??= now();
    largestStep = Math.max(largestStep, done - before);
    before = done;
    const seconds = (now() - begun) / 1000;
    // Each of the other workers may have nearly finished a block.
    const expected = (seconds * total) / (done + ((run.ahead - 3) / 2) * largestStep);
    if (done === 0 || seconds < SETTLING_SECONDS || expected <= LONG_SECONDS) return;
    isWatching = false;
    say(
      `This run will take ${formatDuration(expected)} or more. mlm-infer optimize may make the model faster, for a small loss that it measures.`,
    );
  };
}
