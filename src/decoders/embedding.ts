import type { Tensors } from "../engine/tensor.js";
import type { Shape } from "../vector/shape.js";
import { decodeCells, ONE_PIXEL, stitchCells } from "./cells.js";
import type { Decoder, DenseLayout } from "./decoder.js";
import { findDenseLayout, toPlanes, unsuitable } from "./dense.js";
import { valueRaster } from "./raster.js";

export type Embedded = { embedding: number[] };

export interface EmbeddingSettings {
  name: string;
  dimensions: number;
  /** Set when the output is a feature map, and not a list of tokens. */
  map?: DenseLayout;
}

export const decoder: Decoder<EmbeddingSettings, (Shape & Embedded)[]> = {
  plan(probe) {
    const [{ name, bandNames }] = probe.model.outputs;
    const { shape, data } = probe.sample[name];
    const sizes = shape.filter((size) => size !== 1);
    const map = sizes.length === 2 ? undefined : findDenseLayout(probe);
    if (!map && sizes.length > 2) {
      const reason = "; an embedding is a vector, a list of tokens or a feature map";
      throw unsuitable(probe, reason, "Choose another output with --result.");
    }
    const dimensions = map?.channels ?? sizes[1];
    const pooled = data.length > dimensions ? `, the mean of ${data.length / dimensions}` : "";
    return {
      summary: `one vector of ${dimensions} for each tile${pooled}`,
      shapes: { zones: "overlap", columns: [{ name: "embedding", type: "numbers" }] },
      raster: valueRaster(dimensions, bandNames, "embedding"),
      classes: [],
      validSize: probe.tile,
      outputSize: ONE_PIXEL,
      dense: map,
      settings: { name, dimensions, map },
    };
  },

  decode: (plan, range) =>
    decodeCells(plan, range, (outputs) => {
      const embedding = meanPool(plan.settings, outputs);
      return { features: [{ embedding }], values: embedding };
    }),
  stitch: () => stitchCells(({ embedding }) => ({ embedding })),
};

function meanPool({ name, dimensions, map }: EmbeddingSettings, outputs: Tensors): number[] {
  const data = map ? toPlanes(map, outputs) : outputs[name].data;
  const count = data.length / dimensions;
  const [along, between] = map ? [1, count] : [dimensions, 1];
  return Array.from({ length: dimensions }, (_, dimension) => {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += data[dimension * between + i * along];
    // Seven digits are all that a float32 has; more only make the file longer.
    return Number((sum / count).toPrecision(7));
  });
}
