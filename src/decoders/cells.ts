// For decoders that give one result for each tile. Its feature is a cell: the tile's footprint.
import type { Tensors } from "../engine/tensor.js";
import type { Shape } from "../vector/shape.js";
import type { DecoderPlan, RangeContext, RangeDecoder, Stitcher } from "./decoder.js";
import { createRaster } from "./raster.js";

export const ONE_PIXEL = { width: 1, height: 1 };

/** `decodeTile` gives the attributes of each of a tile's features, and its pixel of the raster. */
export function decodeCells<Attributes extends object>(
  plan: DecoderPlan,
  { window, extent, requested }: RangeContext,
  decodeTile: (outputs: Tensors) => { features: Attributes[]; values: number[] } | undefined,
): RangeDecoder<(Shape & Attributes)[]> {
  const cells: (Shape & Attributes)[] = [];
  const raster = requested.raster && plan.raster ? createRaster(plan.raster, window) : undefined;
  return {
    add({ own: { x, y } }, outputs) {
      const cell = decodeTile(outputs);
      if (!cell) return;
      const { features, values } = cell;
      raster?.set(values, ((y - window.y) * window.width + x - window.x) * values.length);
      const [right, bottom] = [Math.min(x + 1, extent.width), Math.min(y + 1, extent.height)];
      const ring = Float64Array.of(x, y, right, y, right, bottom, x, bottom);
      for (const attributes of features) cells.push({ kind: "polygon", parts: [[ring.slice()]], ...attributes });
    },
    finish: () => ({ raster, pieces: requested.shapes ? cells : undefined }),
  };
}

/** Cells are complete as they come. `describe` gives the values of the decoder's own columns. */
export function stitchCells<Cell extends Shape>(describe: (cell: Cell) => Shape["properties"]): Stitcher<Cell[]> {
  let top = 0;
  return {
    add(cells, window) {
      top = window.y;
      return cells.map((cell) => ({ ...cell, properties: describe(cell) }));
    },
    settled: () => top,
    finish: () => [],
  };
}
