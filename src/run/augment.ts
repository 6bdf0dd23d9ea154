// Test-time augmentation (TTA): the mean of a model's outputs over a tile's flips and 90° rotations (the D4 group).
import { gather } from "../engine/convert.js";
import type { Tensors } from "../engine/tensor.js";
import type { Size } from "../geo/grid.js";
import { planesOf } from "../heads/dense.js";
import type { Dense } from "../heads/head.js";

export type Predict = (planes: Float32Array) => Promise<Tensors>;

interface View {
  flipX: boolean;
  flipY: boolean;
  transposed: boolean;
}

const VIEWS: View[] = Array.from({ length: 8 }, (_, i) => ({
  flipX: (i & 1) > 0,
  flipY: (i & 2) > 0,
  transposed: i >= 4,
}));

/** Flips, and then transposes. */
function turn(planes: Float32Array, { width, height }: Size, { flipX, flipY, transposed }: View): Float32Array {
  const [across, down] = [flipX ? -1 : 1, flipY ? -width : width];
  const origin = (flipX ? width - 1 : 0) + (flipY ? (height - 1) * width : 0);
  const strides = transposed ? [across, down] : [down, across];
  return gather(planes, [planes.length / (width * height), height, width], [width * height, ...strides], origin);
}

const undoing = (view: View): View => (view.transposed ? { ...view, flipX: view.flipY, flipY: view.flipX } : view);

export function augmented(predict: Predict, tile: Size, dense: Dense): Predict {
  // A tile that is not square would change its shape in a 90° rotation.
  const views = tile.width === tile.height ? VIEWS : VIEWS.filter(({ transposed }) => !transposed);
  const pixels = dense.width * dense.height;
  return async (planes) => {
    const answers = await Promise.all(views.map((view) => predict(turn(planes, tile, view))));
    const mean = new Float32Array(dense.channels * pixels);
    answers.forEach((outputs, i) => {
      const values = turn(planesOf(dense, outputs), dense, undoing(views[i]));
      for (let at = 0; at < mean.length; at++) mean[at] += values[at] / views.length;
    });
    const data = dense.channelsLast ? gather(mean, [pixels, dense.channels], [1, pixels]) : mean;
    return { [dense.name]: { shape: answers[0][dense.name].shape, data } };
  };
}
