// From a tile's scores to a range's label map, in the WebAssembly kernels.
import { PICKS } from "../engine/graph-ends.js";
import type { Kernels } from "../engine/kernels.js";
import type { Tensors } from "../engine/tensor.js";
import type { Window } from "../geo/grid.js";
import type { Activation } from "./activation.js";
import type { DenseLayout, Tile } from "./decoder.js";
import { findHeldLayout, toPlanes } from "./dense.js";
import { forEachOwnRow } from "./raster.js";
import { ACTIVATION_CODES, findOwnPart, loadPlanes, type ScoreStrip } from "./strips.js";

/** A range's labels and scores, in the kernels' memory. Label maps in use at once must differ in `layer`. */
export function createLabelMap(kernels: Kernels, window: Window, labelCount: number, layer = 0) {
  const pixels = window.width * window.height;
  const labelBytes = labelCount > 256 ? 2 : 1;
  const labelsAt = kernels.reserve(`labels ${layer}`, labelBytes * pixels);
  const scoresAt = kernels.reserve(`scores ${layer}`, 4 * pixels);
  const labels = () =>
    labelBytes === 1 ? kernels.view(Uint8Array, labelsAt, pixels) : kernels.view(Uint16Array, labelsAt, pixels);
  labels().fill(0);
  return { window, labelBytes, labelsAt, scoresAt, labels, scores: () => kernels.view(Float32Array, scoresAt, pixels) };
}

export type LabelMap = ReturnType<typeof createLabelMap>;

export interface ScoreSettings {
  dense: DenseLayout;
  activation: Activation;
  threshold: number;
}

/** Copies a tile's scores to the kernels, and returns the ways to label the pixels that it owns. */
export function loadScores(kernels: Kernels, settings: ScoreSettings, tile: Tile, outputs: Tensors) {
  const { activation, threshold } = settings;
  const dense = findHeldLayout(settings.dense, outputs);
  const { own } = tile;
  const readStrips = loadPlanes(kernels, dense, toPlanes(dense, outputs), findOwnPart(tile));
  const source = ({ address, rowBytes, planeBytes, channels }: ScoreStrip) => [address, rowBytes, planeBytes, channels];
  const how = ({ height }: ScoreStrip) => [own.width, height, ACTIVATION_CODES[activation], threshold];

  function target({ window, labelsAt, labelBytes, scoresAt }: LabelMap, { y }: ScoreStrip): number[] {
    const pixel = (own.y + y - window.y) * window.width + own.x - window.x;
    return [labelsAt + labelBytes * pixel, labelBytes, scoresAt + 4 * pixel, window.width];
  }

  return {
    /** Each pixel takes the label of its best channel. */
    argmax(labelMap: LabelMap, labels: Int32Array): void {
      const table = kernels.put("label of channel", labels);
      for (const strip of readStrips())
        kernels.call.pickClasses(...source(strip), ...how(strip), table, ...target(labelMap, strip));
    },
    /** Each pixel takes `label` where this channel reaches the threshold, and else `rest`. */
    cut(labelMap: LabelMap, channel: number, label: number, rest: number): void {
      const [only, index] = activation === "softmax" ? [undefined, channel] : [channel, 0];
      for (const strip of readStrips(only))
        kernels.call.cutChannel(...source(strip), index, ...how(strip), label, rest, ...target(labelMap, strip));
    },
  };
}

/** The same as `argmax`, for a tile whose classes were picked on a GPU. */
export function labelPicks(
  kernels: Kernels,
  { dense, activation, threshold }: ScoreSettings,
  tile: Tile,
  outputs: Tensors,
  labelMap: LabelMap,
  labels: Int32Array,
): void {
  const isSoftmax = activation === "softmax";
  const best = { ...dense, name: isSoftmax ? PICKS.softmax : PICKS.value, channels: 1 };
  // As a class of its own, the best score labels with 1 the pixels that reach the threshold.
  const scores = loadScores(
    kernels,
    { dense: best, activation: isSoftmax ? "none" : activation, threshold },
    tile,
    outputs,
  );
  scores.argmax(labelMap, Int32Array.of(1));
  const [channels, target, { width }] = [outputs[PICKS.channel].data, labelMap.labels(), tile.own];
  forEachOwnRow(tile, labelMap.window, (from, to) => {
    for (let x = 0; x < width; x++) target[to + x] *= labels[channels[from + x]];
  });
}
