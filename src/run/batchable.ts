import type { Model } from "../model/model.js";

const DETECTING: Model["task"][] = ["object-detection", "instance-segmentation", "detection", "segmentation"];

/**
 * Whether a detector may list the objects of a whole batch in one table, with no batch axis. Only the graph can
 * say: a batch of two tiles may well have two objects.
 */
export function mayMixTiles({ task, outputs }: Model): boolean {
  if (!DETECTING.includes(task)) return false;
  const shapes = outputs.map(({ shape }) => shape);
  // Beside boxes of [batch, N, 4], tables of two axes are each tile's scores and labels.
  const batchedBoxes = shapes.some((shape) => shape.length > 2 && [4, 5].includes(shape[shape.length - 1]));
  return !batchedBoxes && shapes.some((shape) => shape.length <= 2);
}
