// `eval`: how well predictions agree with ground truth.
import { refuse } from "../../errors.js";
import { scorePixels } from "../../vector/eval/confusion.js";
import { hasGeometry } from "../../vector/eval/instance.js";
import { getIou, type Match } from "../../vector/eval/match.js";
import { createOverlayArea } from "../../vector/eval/overlay-area.js";
import { countUnscored, rankPredictions, UNRANKED } from "../../vector/eval/ranking.js";
import type { EvalReport } from "../../vector/eval/report.js";
import { matchPredictions, measureScores } from "../../vector/eval/score.js";
import type { InputFeature, VectorLayer } from "../../vector/read/layer.js";
import type { CompareContext, Compared, Comparer } from "./comparer.js";
import { type MatchStyle, toMatchLayer } from "./match-layer.js";
import { keepFeatures, readLayers, warnOfMismatch } from "./read-layers.js";
import { DEFAULT_IOU } from "./request.js";

const OUTCOMES: MatchStyle = {
  task: "errors",
  columns: [
    { name: "outcome", type: "string" },
    { name: "iou", type: "number" },
  ],
  describe: (match: Match) => ({
    outcome: !match.theirs ? "false_alarm" : match.ours ? "hit" : "miss",
    iou: getIou(match),
  }),
  symbology: {
    column: "outcome",
    categories: [
      { value: "hit", name: "hits", colour: "19d3f3" },
      { value: "false_alarm", name: "false alarms", colour: "ff3d71" },
      { value: "miss", name: "misses", colour: "ffd21f" },
    ],
  },
};

async function evaluateFeatures(context: CompareContext): Promise<Compared<EvalReport>> {
  const { options, aoi, ignoreClass, distance, warn } = context;
  const { iou = DEFAULT_IOU } = options;
  const layers = await readLayers(context);
  const [found, truth] = layers.map((layer) => keepScorable(layer, context));
  const hasOnlyPoints = (side: InputFeature[]) => side.length > 0 && side.every(({ rings }) => rings.length === 0);
  if (distance === undefined && [found, truth].every(hasOnlyPoints)) {
    const hint = "Match points that are near each other with --distance METRES, or run with --geometry polygon.";
    refuse("Both files have only points, which have no overlap to compute an IoU from.", hint);
  }
  const overlayArea = createOverlayArea();
  const scoring = matchPredictions(found, truth, { iou, distance, ignoreClass, aoi }, overlayArea);
  warnOfMismatch(scoring.sides, scoring.matches, context);
  // As a footprint of --features has none where there was no imagery.
  if (scoring.unclassed > 0) {
    const found = `${scoring.unclassed} of the matches are predictions with no class, which match any.`;
    warn(`${found} If they had no imagery, leave them out with --aoi.`);
  }
  const { classes, ...all } = measureScores(scoring, aoi, overlayArea);

  const unscored = countUnscored(scoring);
  if (unscored > 0 && unscored < all.found)
    warn(`There is no average precision or best threshold: ${unscored} of the ${all.found} predictions have no score.`);
  const ranking = unscored === 0 ? rankPredictions(scoring) : undefined;
  return {
    report: {
      kind: "features",
      ...all,
      ...(ranking?.all ?? UNRANKED),
      threshold: iou,
      unscored,
      classes: classes.map((row) => ({ ...row, ...(ranking?.classes.get(row.class) ?? UNRANKED) })),
    },
    openLayer: () => toMatchLayer(scoring.matches, layers, OUTCOMES, aoi),
  };
}

function keepScorable(layer: VectorLayer, context: CompareContext): InputFeature[] {
  if (context.distance !== undefined) return keepFeatures(layer, hasGeometry, "they have no geometry", context);
  const isScorable = ({ rings, points }: InputFeature) => rings.length + points.length > 0;
  if (!layer.features.some(isScorable) && layer.features.some(hasGeometry)) {
    const hint = "Match lines that run near each other with --distance METRES, or run with --geometry polygon.";
    refuse(`${layer.name} has only lines, which have no overlap to compute an IoU from.`, hint);
  }
  return keepFeatures(layer, isScorable, "not polygons or points", context);
}

async function evaluateRasters(context: CompareContext): Promise<Compared<EvalReport>> {
  const { readRasters } = await import("./read-rasters.js");
  const { pairs, findName, openLayer } = await readRasters(context, context.output ? 2 : 1);
  const describe = (found: string, truth: string) => `${truth} as ${found}`;
  return {
    report: scorePixels(pairs, (value) => findName(value) ?? String(value)),
    openLayer: () => openLayer({ task: OUTCOMES.task, columns: ["found", "truth"], label: "confusion", describe }),
  };
}

export const EVALUATE: Comparer<EvalReport> = {
  name: "eval",
  roles: ["<found>", "<truth>"],
  features: evaluateFeatures,
  rasters: evaluateRasters,
};
