// The bugs of version 0.1.0 whose fix changes a run's fingerprint.
import { isDeepStrictEqual } from "node:util";
import type { DetectionSettings } from "../../decoders/objects/objects.js";
import type { RegressionSettings } from "../../decoders/regression.js";
import type { SegmentationSettings } from "../../decoders/segmentation.js";
import type { Run } from "../../run/run.js";
import type { Fingerprint } from "../stored.js";

type DecoderSettings = Partial<DetectionSettings & SegmentationSettings & Pick<RegressionSettings, "bands">>;

/** The parts of the plan in which a bug shows, whether it applies to a run, and what the earlier version did. */
type PlanFault = [parts: string[], applies: unknown, did: string];

function listKnownFaults({ model, plan }: Run): PlanFault[] {
  const { step, decoder } = plan.pipeline;
  const { keepNeighbours, reading, foreground, activation, bands } = decoder.settings as DecoderSettings;
  const multiLabel = decoder.raster?.multiLabel;
  const activatedTwice = activation === "none" && foreground === undefined && decoder.shapes && !multiLabel;
  const letterboxed = model.letterbox !== undefined;
  return [
    [["decoding"], keepNeighbours, "repeated NMS on a model that has finished its own, and lost objects"],
    [["decoding"], reading?.masks && "pasted" in reading.masks, "cropped Mask R-CNN's masks to their boxes"],
    [["decoding"], multiLabel, "gave one class to each pixel or tile of a multi-label model"],
    [["decoding"], foreground !== undefined, "did not cut the one class beside the background at the threshold"],
    [["decoding"], activatedTwice, "put probabilities through a second activation"],
    [["decoding"], bands, "ignored the expression of an output's band"],
    [["grid", "tiling"], letterboxed, "stretched chips that Ultralytics letterboxes"],
    [["tiling"], step, "used tiles that are no multiple of the graph's step, which shifted the map"],
    [
      ["grid"],
      !letterboxed,
      "misplaced folders of geodetic tiles, and imagery with comments or coefficients in its .aux.xml",
    ],
    [
      ["bands", "order"],
      true,
      "took band numbers for another sensor's, or a delivery's previews and masks for imagery",
    ],
    [["scaling"], model.preprocessing.bands.some(({ scale }) => scale), "took Earth Search's offset off twice"],
  ];
}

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
  const differs = (part: string) => before.plan[part] !== now.plan[part];
  return listKnownFaults(run).flatMap(([parts, applies, did]) => (applies && parts.some(differs) ? did : []));
}
