/** Reads a new item back as a run would, and plans a blank tile, so that its errors show now. */
import { chooseActivation } from "../../decoders/activation.js";
import { isBackground } from "../../decoders/classes.js";
import { InferError } from "../../errors.js";
import type { LoadContext } from "../../model/inspect.js";
import type { Model } from "../../model/model.js";
import { explainPipeline } from "../../plan/explain.js";
import { readModel } from "../../plan/load.js";
import type { Pipeline } from "../../plan/plan.js";
import { resolveModel } from "../../plan/resolve.js";
import { planWithoutImagery, THROWS_WHEN_EMPTY } from "../../plan/without-imagery.js";
import type { Platform } from "../../run/platform.js";
import { startRunner } from "../../run/runner.js";
import type { InitRequest, JsonObject } from "./request.js";

/** Returns what a run of the item does, in plain words. */
export async function dryRunItem(platform: Platform, item: JsonObject, context: LoadContext, request: InitRequest) {
  const model = await readModel(item, { offline: request.options.offline }, { ...context, warn: request.warn });
  const runner = await startRunner(platform, model, { provider: "cpu", threads: 1 });
  try {
    const pipeline = await planWithoutImagery({ ...resolveModel(runner), sample: runner.sample, warn: request.warn });
    if (!pipeline) {
      request.warn(THROWS_WHEN_EMPTY);
      return [];
    }
    if (request.overrides.classNames) checkChannels(model, pipeline, request);
    return explainPipeline(pipeline);
  } finally {
    await runner.close();
  }
}

/** Checks the classes against the channels of scores, whose number a graph often leaves free. */
function checkChannels({ task, classes, outputs, defaults }: Model, { decoder }: Pipeline, { guess }: InitRequest) {
  const channels = decoder.dense?.channels;
  if (!channels || !/segmentation|classification/.test(task)) return;
  const last = classes[classes.length - 1];
  if (channels === 1 && (classes.length > 2 || isBackground(last))) {
    throw new InferError("option", `The model gives one score, which would be taken for "${last.name}".`, {
      hint: "Give --class-names only the class that it scores.",
    });
  }
  const softmax = !defaults.activation && chooseActivation(outputs[0], channels, defaults) === "softmax";
  if (softmax && classes.filter((entry) => !isBackground(entry)).length === channels)
    guess("the classes exclude one another, under a softmax", "--activation sigmoid if they can overlap");
}
