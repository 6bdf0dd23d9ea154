import { minBy } from "../../base/lists.js";
import { significant } from "../../base/numbers.js";
import { listAcquiredFiles, readSpan } from "../../imagery/times.js";
import type { Provenance } from "../../output/provenance.js";
import { listUsedScenes } from "../../plan/used-scenes.js";
import type { PlannedRun } from "../stream.js";
import { readCredit } from "./credit.js";
import { listSourceLinks } from "./sources.js";
import { listSteps } from "./steps.js";

/** It follows from the plan alone, and so is the same wherever the blocks were computed. */
export async function describeProvenance(run: PlannedRun): Promise<Provenance> {
  const scenes = await listUsedScenes(run.plan);
  const spans = scenes.flatMap(listAcquiredFiles).flatMap((file) => readSpan(file) ?? []);
  const acquired =
    spans.length > 0
      ? { start: minBy(spans, ({ start }) => start).start, end: minBy(spans, ({ end }) => -end).end }
      : undefined;
  const sizes = run.plan.scenes.flatMap(({ gsd }) => gsd.metres);
  return {
    acquired,
    gsd: significant(minBy(sizes, Number), 3),
    // What was in memory has no address to link to.
    sources: listSourceLinks(scenes).filter(({ href }) => !run.io.access.blobs?.[href]),
    steps: listSteps(run, scenes),
    credit: readCredit(run.model.item),
  };
}
