import { compileExpression } from "../model/expression.js";
import type { Expression } from "../model/model.js";
import { type Activation, activate } from "./activation.js";
import { blankRaster, eachOwnRow } from "./canvas.js";
import { planDense, planesOf } from "./dense.js";
import type { Dense, Head, RasterFormat } from "./head.js";

export interface Settings {
  dense: Dense;
  activation: Activation;
  /** The item's arithmetic on each value. */
  conversion?: Expression;
  raster: RasterFormat;
}

export function valueRaster(channels: number, names: string[] | undefined, fallback: string): RasterFormat {
  const numbered = (_: unknown, i: number) => (channels === 1 ? fallback : `${fallback}_${i + 1}`);
  return { type: "float32", bands: names?.length === channels ? names : Array.from({ length: channels }, numbered) };
}

/** Regression, super-resolution and downscaling: the output's values are the result. */
export const regressionHead: Head<Settings, never> = {
  plan(evidence) {
    const { dense, covers, gives } = planDense(evidence);
    const raster = valueRaster(dense.channels, evidence.model.outputs[0].bandNames, "value");
    const activation = evidence.options.activation ?? "none";
    const summary = `${dense.channels} ${dense.channels === 1 ? "band" : "bands"} of values, ${gives.width} by ${gives.height} px a tile`;
    return {
      summary,
      raster,
      classes: [],
      covers,
      gives,
      dense,
      settings: { dense, activation, conversion: evidence.model.conversion, raster },
    };
  },

  gather({ settings: { dense, activation, conversion, raster: format } }, { window }) {
    const { channels, width, height } = dense;
    const raster = blankRaster(format, window);
    const convert = conversion === undefined ? undefined : compileExpression(conversion);
    return {
      add(tile, outputs) {
        const given = planesOf(dense, outputs);
        const planes = convert?.([given], given.length) ?? given;
        const { present, own } = tile;
        eachOwnRow(tile, window, (from, to) => {
          for (let x = 0; x < own.width; x++) {
            if (present && !present[from + x]) continue;
            const at = (to + x) * channels;
            for (let channel = 0; channel < channels; channel++)
              raster[at + channel] = planes[channel * width * height + from + x];
            if (activation !== "none") raster.set(activate(raster.subarray(at, at + channels), activation), at);
          }
        });
      },
      finish: () => ({ raster }),
    };
  },
};
