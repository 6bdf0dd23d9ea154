// What a page shows of a run before it starts.
import { significant } from "../base/numbers.js";
import { DEFAULT_THRESHOLD, findForeground } from "../decoders/thresholds.js";
import { nameZones } from "../output/picture/zone-names.js";
import type { ResultSchema } from "../output/results.js";
import { explainDates } from "../plan/explain-dates.js";
import type { Run } from "../run/run.js";

/** What is in effect. A key is absent where its option has no meaning for the run. */
export interface RunSettings {
  /** As --bands takes them. */
  bands?: string[];
  /** In metres. */
  resolution?: number;
  threshold?: number;
  minArea?: number;
  regularize?: boolean;
}

/** Where none is set the best class wins, which of a class and its background is the same as a threshold of a half. */
function findThreshold({ plan, options }: Run): number | undefined {
  const { answers, decoder } = plan.pipeline;
  if (answers) {
    if (answers.kind === "embedding" || answers.kind === "means") return undefined;
    return answers.threshold ?? (answers.foreground === undefined ? 0 : DEFAULT_THRESHOLD);
  }
  const { probabilities, outputPer, settings } = decoder;
  if (!probabilities && outputPer !== "object") return undefined;
  const isBinary = findForeground(probabilities?.classes ?? []) !== undefined;
  return options.threshold ?? ((settings as RunSettings).threshold || (isBinary ? DEFAULT_THRESHOLD : 0));
}

function listSettings(run: Run, bands: string[] | undefined): RunSettings {
  const { pipeline, scenes, postprocess } = run.plan;
  const { answers, decoder } = pipeline;
  const outlines = answers ? answers.kind === "outline" : decoder.shapes?.outlines !== undefined;
  const givesAreas = postprocess.geometry !== "line";
  const settings: RunSettings = {
    bands,
    resolution: significant(Math.min(...scenes[0].gsd.metres), 3),
    threshold: findThreshold(run),
    minArea: (outlines || answers) && givesAreas ? (postprocess.minArea ?? 0) : undefined,
    regularize: outlines && givesAreas ? (postprocess.regularize ?? false) : undefined,
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** Closed, as in GeoJSON. */
function toPositions(ring: ArrayLike<number>): number[][] {
  const count = ring.length / 2;
  return Array.from({ length: count + 1 }, (_, i) => [ring[2 * (i % count)], ring[2 * (i % count) + 1]]);
}

function listZones({ zones, zoneRings = [] }: ResultSchema) {
  return nameZones(zones).map((name, i) => ({ name, properties: zones[i], rings: zoneRings[i].map(toPositions) }));
}

/** Which imagery feeds which input, where only the order of the arguments decides that. */
function listOrderedDates({ plan: { pipeline, scenes }, options }: Run): string[] {
  const [{ scene }] = scenes;
  if (!scene.dateSources || (options.datetime?.length ?? 0) > 1) return [];
  return explainDates(pipeline, scene).flatMap((line) => /^input: (.*)/s.exec(line)?.[1] ?? []);
}

export function describeRun(run: Run, chosenBands: string[] | undefined) {
  const { features, classes, decisions } = run.schema;
  return {
    classes,
    decisions,
    orderedDates: listOrderedDates(run),
    givesFeatures: features !== undefined,
    columns: features?.columns.map(({ name }) => name) ?? [],
    zones: listZones(run.schema),
    given: run.answering !== undefined,
    settings: listSettings(run, chosenBands),
  };
}
