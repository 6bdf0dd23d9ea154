// A promptable model's outlines are post-processed and georeferenced as a detector's are, each in its prompt's place.
import { counted } from "../../base/format.js";
import { groupBy } from "../../base/lists.js";
import type { AnswerPlan } from "../../decoders/answers.js";
import type { Plan } from "../../plan/plan.js";
import type { Feature } from "../../vector/feature.js";
import { expandSpans } from "../../vector/polygonize/spans.js";
import { loadPostprocessor } from "../../vector/postprocess/load.js";
import type { Shape } from "../../vector/shape.js";
import { loadGeoreferencer, toScenePlacement } from "../georeference-scene.js";
import type { AnswerTable } from "./table.js";

export async function finishOutlines(
  plan: Plan,
  { threshold = 0 }: AnswerPlan,
  { outlines, scenes, getValues }: AnswerTable,
  warn: (message: string) => void,
) {
  const { postprocess } = plan;
  const zoneProperties = postprocess.aoi?.zones.map(() => ({})) ?? [];
  const traced = [...outlines].filter(([, parts]) => parts.length > 0).sort(([a], [b]) => a - b);
  /** One that post-processing drops stays empty. */
  const results = new Map<unknown, Feature[]>(traced.map(([prompt]) => [prompt, []]));
  let excluded = 0;

  for (const inScene of groupBy(traced, ([prompt]) => scenes[prompt])) {
    const scenePlan = plan.scenes[scenes[inScene[0][0]]];
    const shapes = inScene
      .map(
        ([prompt, parts]) =>
          ({ kind: "polygon", parts, score: getValues(prompt)[0], properties: { prompt } }) satisfies Shape,
      )
      .filter(({ score }) => score >= threshold);
    const postprocessor = await loadPostprocessor(postprocess, scenePlan.frame, "separate");
    const georeference = await loadGeoreferencer(
      { postprocess, zoneProperties, withOverlaps: false },
      toScenePlacement(scenePlan),
    );
    const batch = georeference([...expandSpans(postprocessor.add(shapes, Infinity))]);
    for (const feature of batch.features) results.get(feature.properties.prompt)?.push(feature);
    excluded += batch.excluded ?? 0;
  }
  const empty = outlines.size - traced.length;
  if (empty > 0) {
    warn(
      `The model found no outline for ${counted(empty, "feature")} of ${scenes.length}, whose score is null. ` +
        "Check the scaling and --resolution if they are many.",
    );
  }
  return { outlines: results, excluded };
}
