// Recognises nearest-neighbour upsampling by two, which several rewrites can express in other ways.
import { getString } from "./attributes.js";
import { readNumbers } from "./constants.js";
import { type EditableGraph, findProducer } from "./graph.js";
import type { GraphShapes } from "./shapes/infer.js";
import { measureRatio } from "./shapes/length.js";
import { findScalesInput } from "./shapes/spatial.js";

/** By coordinate_transformation_mode: the values of nearest_mode with which a doubling repeats each pixel twice. */
const REPEATING = new Map([
  ["asymmetric", ["floor", "round_prefer_floor"]],
  ["half_pixel", ["round_prefer_floor", "round_prefer_ceil"]],
  ["pytorch_half_pixel", ["round_prefer_floor", "round_prefer_ceil"]],
  ["tf_half_pixel_for_nn", ["floor"]],
]);

export function isTwiceAsLarge(shapes: GraphShapes, large: string, small: string): boolean {
  return [2, 3].every((axis) => measureRatio(shapes.get(large).dims?.[axis], shapes.get(small).dims?.[axis]) === 2);
}

/** The tensor of which this one repeats each pixel 2 by 2. */
export function findDoubled(graph: EditableGraph, shapes: GraphShapes, tensor: string): string | undefined {
  const resize = findProducer(graph, tensor, "Resize", "Upsample");
  if (!resize || getString(resize, "mode", "nearest") !== "nearest") return undefined;
  const roundings = REPEATING.get(getString(resize, "coordinate_transformation_mode", "half_pixel"));
  if (!roundings?.includes(getString(resize, "nearest_mode", "round_prefer_floor"))) return undefined;
  // A scale a little over 2 may give the same size, and other pixels.
  const scales = readNumbers(graph, resize.input[findScalesInput(resize)] ?? "") ?? [];
  const [small] = resize.input;
  const sameChannels = measureRatio(shapes.get(tensor).dims?.[1], shapes.get(small).dims?.[1]) === 1;
  return scales.every(Number.isInteger) && sameChannels && isTwiceAsLarge(shapes, tensor, small) ? small : undefined;
}
