import type { Run } from "../../run/run.js";
import type { AgreementMetric } from "../agreement.js";
import { createClassMetric, createMaskMetric } from "./classes.js";
import { OBJECT_METRIC } from "./objects.js";
import { createValueMetric } from "./values.js";

/** By what the decoder gives, and not by its name. */
export function chooseMetric({ plan, options }: Run): AgreementMetric {
  const { raster, classes, outputPer } = plan.pipeline.decoder;
  if (!raster) return OBJECT_METRIC;
  if (raster.type === "float32") return createValueMetric(raster);
  if (outputPer === "tile") return createClassMetric(raster, classes);
  const splits = typeof options.seedThreshold === "number";
  return createMaskMetric(raster, classes, { splits, filtered: options.classes !== undefined });
}
