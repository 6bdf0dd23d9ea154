import { rescale } from "./dialects/value-scaling.js";
import type { Formula, Interpolation, ScalingStep } from "./model.js";

/** A built-in equivalent of a well-known Python `pre_processing_function`, which cannot be run. */
interface Profile {
  /** For people. */
  meaning: string;
  scaling: ScalingStep[];
  resize: Interpolation;
  /** The one class that the pipeline keeps. */
  classValue?: number;
}

const FAIR: Profile = { meaning: "resize linearly, divide by 255", scaling: [rescale(0, 255)], resize: "linear" };

const PROFILES = new Map<string, Profile>([
  ["models.unet_segmentation.pipeline:preprocess", FAIR],
  ["models.resnet18_classification.pipeline:preprocess", FAIR],
  ["models.yolo11n_detection.pipeline:preprocess", FAIR],
  ["models.ramp.pipeline:preprocess", { ...FAIR, meaning: `${FAIR.meaning}, keep class 1`, classValue: 1 }],
]);

export function findProfile({ format, expression }: Formula): Profile | undefined {
  return format === "python" ? PROFILES.get(expression) : undefined;
}
