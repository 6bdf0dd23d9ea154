import { InferError } from "../errors.js";
import { crop } from "../geo/grid.js";
import type { FeatureSchema, ResultSchema } from "../output/results.js";
import { explainPlan } from "../plan/explain.js";
import type { Plan } from "../plan/plan.js";
import { listPropertyColumns } from "../vector/columns.js";
import { listCopiedProperties, listOwnColumns } from "./zone-properties.js";

/** `answers` is the schema of a run over --features, which gives nothing else. */
export function deriveSchema(plan: Plan, answers?: FeatureSchema): ResultSchema {
  const { model, pipeline, scenes, scenesOverlap, postprocess } = plan;
  const { shapes, raster, probabilities } = pipeline.decoder;
  const { classes, aoi, geometry: kind = "polygon" } = postprocess;
  if (kind === "line" && shapes && !shapes.outlines) {
    throw new InferError("option", "This model gives one prediction for each tile, which has no centre line.", {
      hint: "Use --geometry polygon or point.",
    });
  }
  return {
    model: { name: model.name, href: model.href, sha256: model.weights.sha256 },
    task: model.task,
    classes,
    features: shapes && {
      kind,
      columns: [...listOwnColumns(plan), ...listPropertyColumns(listCopiedProperties(plan))],
    },
    raster,
    probabilities: probabilities?.format,
    scenes: scenes.map(({ scene, output, aoiWindow }) => ({
      name: scene.name,
      grid: aoiWindow ? crop(output, aoiWindow) : output,
    })),
    zones: aoi?.zones.map(({ properties }) => properties) ?? [],
    zoneRings: aoi?.zones.map(({ rings }) => rings),
    answer: pipeline.answers && (pipeline.answers.columns[0]?.name ?? "score"),
    scenesOverlap,
    decisions: explainPlan(plan),
    ...(answers && { features: answers, raster: undefined, probabilities: undefined, scenesOverlap: false }),
  };
}
