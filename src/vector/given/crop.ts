import type { Window } from "../../geo/grid.js";
import type { Box } from "../../geometry/plane.js";
import type { Target } from "./target.js";

/**
 * A window of the working grid that is one input of the model, and the targets that it answers for: x, y, width and
 * height, and then each target's feature and box. A plan holds very many, and so they are flat.
 */
export type Crop = number[];

const [WINDOW_LENGTH, TARGET_LENGTH] = [4, 5];

export const toCrop = ({ x, y, width, height }: Window, targets: Target[]): Crop =>
  [x, y, width, height].concat(targets.flatMap(({ feature, box }) => [feature, ...box]));

export const getCropWindow = ([x, y, width, height]: Crop): Window => ({ x, y, width, height });

export function listCropTargets(crop: Crop): Target[] {
  const targets: Target[] = [];
  for (let at = WINDOW_LENGTH; at < crop.length; at += TARGET_LENGTH)
    targets.push({ feature: crop[at], box: crop.slice(at + 1, at + TARGET_LENGTH) as Box });
  return targets;
}
