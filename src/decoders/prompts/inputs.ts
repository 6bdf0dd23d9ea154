// Boxes and points, as the tensors that each export of SAM's decoder takes.
import { cast } from "../../engine/convert.js";
import type { RawTensors, Tensors } from "../../engine/tensor.js";
import type { Size } from "../../geo/grid.js";
import type { Box } from "../../geometry/plane.js";
import type { PromptDecoder, PromptRole } from "../../model/model.js";
import { toFloats } from "../dense.js";

type DecoderInput = PromptDecoder["inputs"][number];
type LabelledPoint = [x: number, y: number, label: number];

export interface PromptSettings extends Omit<PromptDecoder, "weights" | "hasQLinearMatMul"> {
  /** The encoder's output for each input that takes one. */
  embeddings: Record<string, string>;
  tile: Size;
}

/** `absent` is Hugging Face's label for a point that only fills a tensor. */
const LABELS = { inside: 1, topLeft: 2, bottomRight: 3, padding: -1, absent: -10 };
/** The side of `mask_input`, where the graph leaves it open. */
const MASK_SIDE = 256;

export const isPoint = ([left, top, right, bottom]: Box): boolean => left === right && top === bottom;

const findInput = ({ inputs }: Pick<PromptDecoder, "inputs">, wanted: PromptRole) =>
  inputs.find(({ role }) => role === wanted);

/** Meta's decoders take a box as two points, and Hugging Face's only in an input of its own. */
export function listPromptKinds(decoder: Pick<PromptDecoder, "inputs">): { boxes: boolean; points: boolean } {
  const [boxes, points] = [findInput(decoder, "boxes"), findInput(decoder, "points")];
  const takesCorners = points !== undefined && points.name !== "input_points" && points.shape.at(-2) !== 1;
  return { boxes: boxes !== undefined || takesCorners, points: points !== undefined && !(boxes && boxes.shape[1] > 0) };
}

/** How many prompts one call takes: the graph's fixed number, or else one. */
export function countPromptSlots(decoder: Pick<PromptDecoder, "inputs">): number {
  const lengths = [findInput(decoder, "boxes")?.shape[1], findInput(decoder, "points")?.shape.at(-3)];
  return Math.max(1, ...lengths.map((length = 1) => length));
}

function toPoints(settings: PromptSettings, { name, shape }: DecoderInput, box: Box): LabelledPoint[] {
  const [left, top, right, bottom] = box;
  const points: LabelledPoint[] = [];
  if (isPoint(box)) points.push([left, top, LABELS.inside]);
  else if (!findInput(settings, "boxes")) points.push([left, top, LABELS.topLeft], [right, bottom, LABELS.bottomRight]);
  // The first SAM expects a padding point, and a single-mask export picks its mask by it. Later ones add their own.
  const isFirstSam = name === "point_coords" && Object.keys(settings.embeddings).length === 1;
  const fixed = shape[shape.length - 2];
  const count = fixed > 0 ? fixed : points.length + Number(isFirstSam);
  while (points.length < count) points.push([0, 0, name === "input_points" ? LABELS.absent : LABELS.padding]);
  return points;
}

/** The decoder's inputs for up to `countPromptSlots` prompts of one kind, in the tile's pixels. */
export function toDecoderInputs(settings: PromptSettings, encoded: Tensors, prompts: Box[]): RawTensors {
  const slots = Array.from({ length: countPromptSlots(settings) }, (_, i) => prompts[i] ?? prompts[0]);
  const pointInput = findInput(settings, "points");
  const points = pointInput ? slots.map((box) => toPoints(settings, pointInput, box)) : [];
  /** The axes up to that of the points, with a batch axis in front where there is room for one. */
  const leading = (rank: number) => [1, slots.length, points[0].length].slice(-rank);

  function fill({ name, shape, role }: DecoderInput): [dims: number[], values?: Float32Array | number[]] {
    switch (role) {
      case "embedding": {
        const tensor = encoded[settings.embeddings[name]];
        return [tensor.shape, toFloats(tensor)];
      }
      case "points":
        return [[...leading(shape.length - 1), 2], points.flat().flatMap((point) => point.slice(0, 2))];
      case "labels":
        return [leading(shape.length), points.flat().map(([, , label]) => label)];
      case "boxes":
        return isPoint(slots[0]) ? [[1, 0, 4]] : [[1, slots.length, 4], slots.flat()];
      case "size":
        return [[2], [settings.tile.height, settings.tile.width]];
      case "mask":
      case "hasMask":
        return [shape.map((length, axis) => (length > 0 ? length : axis > 1 ? MASK_SIDE : 1))];
    }
  }

  const entries = settings.inputs.map((input) => {
    const [dims, values = new Float32Array(dims.reduce((a, b) => a * b, 1))] = fill(input);
    const floats = values instanceof Float32Array ? values : Float32Array.from(values);
    return [input.name, { type: input.type, dims, data: cast(floats, input.type) }];
  });
  return Object.fromEntries(entries);
}
