// The bugs of version 0.1.0 whose fix changes a run's fingerprint.
import { isDeepStrictEqual } from "node:util";
import type { DetectionSettings } from "../../decoders/objects/objects.js";
import type { RegressionSettings } from "../../decoders/regression.js";
import type { SegmentationSettings } from "../../decoders/segmentation.js";
import type { Run } from "../../run/run.js";
import type { Fingerprint } from "../stored.js";

type DecoderSettings = Partial<DetectionSettings & SegmentationSettings & Pick<RegressionSettings, "bands">>;

interface PlanFault {
  /** The parts of the plan in which it shows. */
  parts: string[];
  affects(run: Run, settings: DecoderSettings): unknown;
  /** What the earlier version did. */
  did: string;
}

const FAULTS: PlanFault[] = [
  {
    parts: ["decoding"],
    affects: (_, { keepNeighbours }) => keepNeighbours,
    did: "repeated NMS on a model that has finished its own, and lost objects",
  },
  {
    parts: ["decoding"],
    affects: (_, { reading }) => reading?.masks && "pasted" in reading.masks,
    did: "cropped Mask R-CNN's masks to their boxes",
  },
  {
    parts: ["decoding"],
    affects: ({ plan }) => plan.pipeline.decoder.raster?.multiLabel,
    did: "gave one class to each pixel or tile of a multi-label model",
  },
  {
    parts: ["decoding"],
    affects: (_, { foreground }) => foreground !== undefined,
    did: "did not cut the one class beside the background at the threshold",
  },
  {
    parts: ["decoding"],
    affects: ({ plan }, { activation, foreground }) =>
      activation === "none" &&
      foreground === undefined &&
      plan.pipeline.decoder.shapes &&
      !plan.pipeline.decoder.raster?.multiLabel,
    did: "put probabilities through a second activation",
  },
  { parts: ["decoding"], affects: (_, { bands }) => bands, did: "ignored the expression of an output's band" },
  {
    parts: ["grid", "tiling"],
    affects: ({ model }) => model.letterbox !== undefined,
    did: "stretched chips that Ultralytics letterboxes",
  },
  {
    parts: ["tiling"],
    affects: ({ plan }) => plan.pipeline.step,
    did: "used tiles that are no multiple of the graph's step, which shifted the map",
  },
  {
    parts: ["grid"],
    affects: ({ model }) => model.letterbox === undefined,
    did: "misplaced folders of geodetic tiles, and imagery with comments or coefficients in its .aux.xml",
  },
  {
    parts: ["bands", "order"],
    affects: () => true,
    did: "took band numbers for another sensor's, or a delivery's previews and masks for imagery",
  },
  {
    parts: ["scaling"],
    affects: ({ model }) => model.preprocessing.bands.some(({ scale }) => scale),
    did: "took Earth Search's offset off twice",
  },
];

/** Whether an option's recorded value is just the end of the list that its repeated flag now gives. */
export function isLastOf(before: string | undefined, now: string | undefined): boolean {
  const [last, all] = [before, now].map((fact = "") => fact.replace(/^content /, "").replaceAll(", ", ","));
  return all.endsWith(`,${last}`);
}

/** What the earlier version did wrong that would explain the difference. Nothing where the user's change does. */
export function listPlanFaults(before: Fingerprint, now: Fingerprint, run: Run): string[] {
  const added = ["--aoi", "--classes"].filter((flag) => isLastOf(before.options[flag], now.options[flag]));
  if (added.length > 0) return [`used only the last of a repeated ${added.join(" or ")}`];
  const isSame = (part: "model" | "options") => isDeepStrictEqual(before[part], now[part]);
  const isRewritten = Object.entries(before.imagery).some(([file, fact]) => (now.imagery[file] ?? fact) !== fact);
  if (!isSame("model") || !isSame("options") || isRewritten || before.plan.outputs !== now.plan.outputs) return [];
  const settings = run.plan.pipeline.decoder.settings as DecoderSettings;
  return FAULTS.filter(
    ({ parts, affects }) => parts.some((part) => before.plan[part] !== now.plan[part]) && affects(run, settings),
  ).map(({ did }) => did);
}
