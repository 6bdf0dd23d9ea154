// Calls the model on a block's tiles, by the shortcuts that a rewritten graph offers and that cost the run nothing.
import { free } from "../base/memory.js";
import type { Decoder } from "../decoders/decoder.js";
import { packBytes } from "../engine/byte-input.js";
import { fromOutput, fromOutputs } from "../engine/convert.js";
import { type GraphEnds, PICKS, requestPicks } from "../engine/graph-ends.js";
import type { Kernels } from "../engine/kernels.js";
import type { ByteScaling, Infer, RawTensors, Tensors } from "../engine/tensor.js";
import type { Pipeline } from "../plan/plan.js";

export interface PredictorContext {
  kernels: Kernels;
  infer: Infer;
  /** Those of the graph that the session prefers. Any tile may still be run on the original. */
  ends?: GraphEnds;
}

/** The output that the decoder takes just as the model gives it, if there is one. */
function findDirectOutput({ decoder: { dense }, tta }: Pipeline) {
  return tta || dense?.resized || dense?.channelsLast ? undefined : dense;
}

/** Gives a function from a tile's inputs, and what their stored values were scaled by, to what the decoder is given. */
export function createPredictor(pipeline: Pipeline, decoder: Decoder, { kernels, infer, ends }: PredictorContext) {
  const direct = findDirectOutput(pipeline);
  const mayPick = direct && direct.name === ends?.picksFrom && !pipeline.requested.probabilities;
  const picked = mayPick ? decoder.findPickedScore?.(pipeline.decoder) : undefined;
  let packedInput = ends?.bytes?.image;

  function pack(inputs: RawTensors, scaling: ByteScaling): RawTensors {
    if (packedInput === undefined) return inputs;
    const bytes = packBytes(kernels, inputs[packedInput], scaling);
    if (bytes) return { ...inputs, [packedInput]: bytes };
    // The odd flat tile of a resampled scene would have a batch to itself.
    packedInput = undefined;
    return inputs;
  }

  function toTensors(outputs: RawTensors): Tensors {
    const scores = direct && decoder.resizes && outputs[direct.name];
    if (scores && scores.resize?.width === direct.width && scores.resize.height === direct.height)
      return Object.fromEntries(Object.entries(outputs).map(([name, raw]) => [name, fromOutput(raw)]));
    const tensors = fromOutputs(outputs);
    for (const { data, resize } of Object.values(outputs)) if (resize) free(data);
    return tensors;
  }

  return async (given: RawTensors, scaling: ByteScaling): Promise<Tensors> => {
    const inputs = pack(given, scaling);
    if (picked) {
      const outputs = toTensors(await infer({ ...inputs, ...requestPicks(picked) }));
      // Which pixels NaN spoils, and what an overflow does, only all the scores can tell.
      if (!outputs[PICKS.extremes]?.data.some(Number.isNaN)) return outputs;
    }
    return toTensors(await infer(inputs));
  };
}
