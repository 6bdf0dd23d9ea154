// From a tile's scores to a range's label map, in the WebAssembly kernels.
import type { Kernels } from "../engine/kernels.js";
import type { Tensors } from "../engine/tensor.js";
import type { Window } from "../geo/grid.js";
import type { Activation } from "./activation.js";
import { planesOf } from "./dense.js";
import type { Dense, Tile } from "./head.js";

const ACTIVATION_CODES: Record<Activation, number> = { none: 0, sigmoid: 1, softmax: 2 };

/** A range's labels and scores, in the kernels' memory. Label maps in use at once must differ in `layer`. */
export function createCanvas(kernels: Kernels, window: Window, labelCount: number, layer = 0) {
  const pixels = window.width * window.height;
  const labelBytes = labelCount > 256 ? 2 : 1;
  const labelsAt = kernels.reserve(`labels ${layer}`, labelBytes * pixels);
  const scoresAt = kernels.reserve(`scores ${layer}`, 4 * pixels);
  const labels = () =>
    labelBytes === 1 ? kernels.view(Uint8Array, labelsAt, pixels) : kernels.view(Uint16Array, labelsAt, pixels);
  labels().fill(0);
  return { window, labelBytes, labelsAt, scoresAt, labels, scores: () => kernels.view(Float32Array, scoresAt, pixels) };
}

export type Canvas = ReturnType<typeof createCanvas>;

export interface Scoring {
  dense: Dense;
  activation: Activation;
  threshold: number;
}

/** Copies a tile's scores to the kernels, and returns the ways to label the pixels that it owns. */
export function loadScores(kernels: Kernels, scoring: Scoring, { window, own }: Tile, outputs: Tensors) {
  const { dense, activation, threshold } = scoring;
  const [rowBytes, planeBytes] = [4 * dense.width, 4 * dense.width * dense.height];
  const planes = kernels.put("output", planesOf(dense, outputs));
  const planeAt = (channel: number) =>
    planes + channel * planeBytes + (own.y - window.y) * rowBytes + 4 * (own.x - window.x);
  const how = [own.width, own.height, ACTIVATION_CODES[activation], threshold];

  function target({ window, labelsAt, labelBytes, scoresAt }: Canvas): number[] {
    const pixel = (own.y - window.y) * window.width + own.x - window.x;
    return [labelsAt + labelBytes * pixel, labelBytes, scoresAt + 4 * pixel, window.width];
  }

  return {
    /** Each pixel takes the label of its best channel. */
    argmax(canvas: Canvas, labels: Int32Array): void {
      const labelOf = kernels.put("label of channel", labels);
      kernels.call.pickClasses(planeAt(0), rowBytes, planeBytes, dense.channels, ...how, labelOf, ...target(canvas));
    },
    /** Each pixel takes `label` where this channel reaches the threshold, and else `rest`. A softmax is over two. */
    cut(canvas: Canvas, channel: number, label: number, rest: number): void {
      const other = activation === "softmax" ? planeAt(1 - channel) : 0;
      kernels.call.cutChannel(planeAt(channel), other, rowBytes, ...how, label, rest, ...target(canvas));
    },
  };
}
