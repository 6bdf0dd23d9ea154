// Which of a model's tensors a GPU can take or give in a smaller form.
import type { Provider } from "../../engine/providers.js";
import type { ResolvedModel } from "../../model/model.js";
import type { PassContext } from "../../rewrite/pass.js";

/** A pixel's class and score take 12 bytes, and each class's score 4. With fewer classes there is little to save. */
const FEWEST_CLASSES = 6;

export function findDeviceEnds(model: ResolvedModel, provider: Provider): Pick<PassContext, "image" | "scores"> {
  // Core ML shares the CPU's memory, and lacks some of the operators.
  if (provider === "cpu" || provider === "coreml") return {};
  const [input, ...others] = model.inputs;
  const isPlanar = others.length === 0 && input.type === "float32" && input.axes.join() === "batch,band,height,width";

  const [{ name, type, shape }] = model.outputs;
  const classes = shape[1] > 0 ? shape[1] : model.classes.length;
  const isMask = model.task === "segmentation" || model.task === "semantic-segmentation";
  const hasScores = isMask && type.startsWith("float") && shape.length === 4 && input.axes.at(-1) !== "band";
  return {
    image: isPlanar ? input.name : undefined,
    scores: hasScores && classes >= FEWEST_CLASSES ? name : undefined,
  };
}
