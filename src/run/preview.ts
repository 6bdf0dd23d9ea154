import type { Grid, Size } from "../geo/grid.js";
import { createReader } from "../imagery/read/reader.js";
import type { ModelBand, ResolvedModel } from "../model/model.js";
import { createRenderer } from "../preprocess/render.js";
import type { Run } from "./run.js";

const COLOURS = [/^(red|r|b0?4)$/i, /^(green|g|b0?3)$/i, /^(blue|b|b0?2)$/i];

/** The model's red, green and blue where it has them all, or else its first bands. */
function chooseRgbBands(bands: ModelBand[]): number[] {
  const named = COLOURS.map((colour) => bands.findIndex(({ name = "", commonName = name }) => colour.test(commonName)));
  return named.includes(-1) ? [0, 1, 2].map((band) => (bands.length >= 3 ? band : 0)) : named;
}

/** The scene's bands to show as RGB. They are of the last date, which is the usual backdrop for change detection. */
export function listShownBands({ preprocessing: { bands }, dates }: ResolvedModel): number[] {
  return chooseRgbBands(bands).map((band) => band + (dates - 1) * bands.length);
}

/** Renders a run's imagery as RGB. */
export function openPreview({ model, plan, schema, io }: Run) {
  const reader = createReader(io);
  const draw = createRenderer(reader, listShownBands(model));
  return {
    render: (scene: number, size: Size, ground: Grid = schema.scenes[scene].grid) =>
      draw(plan.scenes[scene], ground, size),
    close: () => reader.close(),
  };
}
