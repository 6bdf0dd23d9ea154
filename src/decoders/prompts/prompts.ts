// Segment Anything (SAM): the encoder has run on a tile, and the decoder turns each box or point there into an outline.
import { groupBy, inChunks } from "../../base/lists.js";
import { free } from "../../base/memory.js";
import { clamp } from "../../base/numbers.js";
import { fromOutputs } from "../../engine/convert.js";
import type { Kernels } from "../../engine/kernels.js";
import type { Infer, Tensors } from "../../engine/tensor.js";
import { InferError } from "../../errors.js";
import type { Size } from "../../geo/grid.js";
import type { Box, Path } from "../../geometry/plane.js";
import type { PromptDecoder } from "../../model/model.js";
import type { Answer } from "../answers.js";
import type { Decoder, ModelProbe, RangeContext, SeenCrop } from "../decoder.js";
import { describeOutputs, toFloats } from "../dense.js";
import { polygonizeMask, trimMask } from "../objects/masks.js";
import { resizePlanes } from "../strips.js";
import { countPromptSlots, isPoint, listPromptKinds, type PromptSettings, toDecoderInputs } from "./inputs.js";

/** The best of the masks for one prompt, as logits over the whole tile. */
type Logits = Size & { values: Float32Array; score: number };

/** SAM's logits are this many times smaller than its encoder's image. */
const LOW_RESOLUTION = 4;

const CUT_WARNING =
  "Some outlines reach the edge of the tile that the model saw, and are cut there. Prompt large objects with boxes, " +
  "or give a coarser --resolution.";

export const decoder: Decoder<PromptSettings, Answer[]> = {
  plan(probe) {
    const { tile, model } = probe;
    const { inputs, masks, scores } = model.promptDecoder as PromptDecoder;
    const kinds = Object.entries(listPromptKinds({ inputs })).flatMap(([kind, isTaken]) => (isTaken ? kind : []));
    return {
      summary: `an outline for each of --features, prompted by ${kinds.join(" or ")}`,
      shapes: { outlines: "separate", zones: "whole", columns: [{ name: "score", type: "number" }] },
      classes: [],
      validSize: tile,
      outputSize: tile,
      settings: { inputs, masks, scores, embeddings: matchEmbeddings(inputs, probe), tile },
    };
  },

  async verify({ settings }, { model, sample, tile: { width, height } }, infer) {
    const prompt: Box = listPromptKinds(settings).boxes ? [0, 0, width / 2, height / 2] : [1, 1, 1, 1];
    const [logits] = await predictMasks(settings, sample, [prompt], infer);
    // An encoder that pads any image to its own size gives logits for the padding too.
    const side = LOW_RESOLUTION * logits.width;
    if (model.tile.fixed || !/low_res|pred_masks/.test(settings.masks) || (width === side && height === side)) return;
    throw new InferError("option", `The decoder's masks cover ${side} px, and the tile is ${width} by ${height} px.`, {
      hint: `Give --tile-size ${side}.`,
    });
  },

  decode({ settings }, range, kernels) {
    const answers: Answer[] = [];
    return {
      async add({ crop }, encoded) {
        if (!crop) return;
        const byKind = groupBy(crop.targets, ({ box }) => isPoint(box));
        for (const targets of byKind.flatMap((alike) => [...inChunks(alike, countPromptSlots(settings))])) {
          const boxes = targets.map(({ box }) => box);
          for (const [i, logits] of (await predictMasks(settings, encoded, boxes, range.infer)).entries()) {
            const parts = traceOutline(logits, settings.tile, crop, range, kernels);
            answers.push({ feature: targets[i].feature, share: targets[i].share, values: [logits.score], parts });
          }
        }
      },
      finish: () => ({ pieces: answers }),
    };
  },
};

/** By name, or where the exporter renamed them, by shape. */
function matchEmbeddings(inputs: PromptDecoder["inputs"], { sample }: ModelProbe): PromptSettings["embeddings"] {
  const wanted = inputs.filter(({ role }) => role === "embedding");
  const unnamed = Object.keys(sample).filter((output) => !wanted.some(({ name }) => name === output));
  const entries = wanted.map(({ name, shape }) => {
    const fits = (output: string) =>
      sample[output].shape.length === shape.length &&
      shape.every((length, axis) => length < 0 || length === sample[output].shape[axis]);
    const found = (Object.hasOwn(sample, name) ? [name] : unnamed).filter(fits);
    if (found.length === 1) return [name, found[0]];
    const message = `The decoder takes ${name} [${shape.join(", ")}], and the encoder gives ${describeOutputs(sample)}.`;
    throw new InferError("model", message, { hint: "Use an encoder and a decoder that were exported together." });
  });
  return Object.fromEntries(entries);
}

async function predictMasks(settings: PromptSettings, encoded: Tensors, boxes: Box[], infer: Infer): Promise<Logits[]> {
  const outputs = fromOutputs(await infer(toDecoderInputs(settings, encoded, boxes)));
  const [masks, scores] = [toFloats(outputs[settings.masks]), toFloats(outputs[settings.scores])];
  const [height, width] = outputs[settings.masks].shape.slice(-2);
  const each = scores.length / countPromptSlots(settings);
  if (!Number.isInteger(each) || masks.length !== scores.length * width * height) {
    throw new InferError("model", `The decoder gives ${describeOutputs(outputs)}; expected a score for each mask.`, {
      hint: "Check that inference.decoder names SAM's mask decoder.",
    });
  }
  return boxes.map((_, prompt) => {
    const own = scores.subarray(prompt * each, (prompt + 1) * each);
    const best = prompt * each + Math.max(0, own.indexOf(Math.max(...own)));
    const values = masks.subarray(best * width * height, (best + 1) * width * height);
    // The score is a predicted IoU, which nothing bounds.
    return { width, height, values, score: clamp(scores[best] || 0, 0, 1) };
  });
}

/** The parts where the enlarged logits are over 0 and there is imagery, on the working grid. */
function traceOutline(logits: Logits, tile: Size, crop: SeenCrop, range: RangeContext, kernels: Kernels): Path[][] {
  const { window, visible, present } = crop;
  const layout = { ...logits, name: "", channels: 1, channelsLast: false, resized: tile };
  const enlarged = resizePlanes(kernels, layout, logits.values);
  const pixels = new Uint8Array(visible.width * visible.height);
  for (let y = 0, to = 0; y < visible.height; y++) {
    const start = (visible.y + y) * tile.width + visible.x;
    for (let x = 0; x < visible.width; x++, to++)
      if (enlarged[start + x] > 0 && (!present || present[to])) pixels[to] = 1;
  }
  const mask = trimMask(pixels, visible);
  for (const spent of [enlarged, pixels]) free(spent);
  if (!mask) return [];

  const { width, height } = range.frame;
  const isCut =
    (mask.left === 0 && window.x > 0) ||
    (mask.top === 0 && window.y > 0) ||
    (mask.right === tile.width && window.x + window.width < width) ||
    (mask.bottom === tile.height && window.y + window.height < height);
  if (isCut) range.warn(CUT_WARNING);
  const [across, down] = [window.width / tile.width, window.height / tile.height];
  const toGrid = (value: number, i: number) => (i % 2 === 0 ? window.x + value * across : window.y + value * down);
  return polygonizeMask(mask).map((rings) => rings.map((ring) => ring.map(toGrid)));
}
