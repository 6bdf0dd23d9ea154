import { ignore } from "../base/ignore.js";
import type { Decoder, RangeDecoder } from "../decoders/decoder.js";
import { addProbabilities } from "../decoders/probabilities.js";
import type { Pipeline, RangeSpec } from "../plan/plan.js";
import { measureHalo, ownWindow } from "../plan/tiling.js";
import type { PredictorContext } from "./predict-tile.js";

/** Stands in for a decoder where only its probabilities are wanted. */
const IDLE: RangeDecoder<never> = { add: ignore, finish: () => ({}) };

function toRangeContext({ requested }: Pipeline, { scenePlan, tiles, crops }: RangeSpec) {
  const { frame, columns, rows } = scenePlan;
  const [width, height] = [columns, rows].map(({ size, validSize, outputSize }) => (size * outputSize) / validSize);
  const [window, halo] = [crops ? tiles : ownWindow(scenePlan, tiles), measureHalo(scenePlan)];
  return { frame, extent: { width, height }, window, halo, requested };
}

/** Gives what starts a range: the model's decoder, with the probabilities and the pooling that the run asks for. */
export async function loadRangeDecoding(
  pipeline: Pipeline,
  decoder: Decoder,
  { infer, kernels }: PredictorContext,
  warn: (message: string) => void,
): Promise<(range: RangeSpec) => RangeDecoder<unknown>> {
  const { decoder: decoderPlan, answers, requested } = pipeline;
  const pool = answers && answers.kind !== "outline" && (await import("../decoders/pooling.js")).poolUnderTargets;
  const scores = requested.probabilities && decoderPlan.probabilities;
  return (range) => {
    const context = { ...toRangeContext(pipeline, range), warn, infer };
    const decoded = answers?.kind === "probabilities" ? IDLE : decoder.decode(decoderPlan, context, kernels);
    const scored = scores ? addProbabilities(decoded, scores, context.window, kernels) : decoded;
    return pool ? pool(scored, answers, context.window, range.targets) : scored;
  };
}
