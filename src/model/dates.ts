import { InferError } from "../errors.js";
import { MAX_CHANNELS } from "./inputs.js";
import type { Model } from "./model.js";

/** A dynamic time axis takes one date for each imagery argument. Any other model is unchanged. */
export function withDates(model: Model, count: number): Model {
  const [feed, ...others] = model.inputs;
  if (!feed.dynamicTime || others.length > 0 || model.dates > 1) return model;
  if (count * feed.channels > MAX_CHANNELS) {
    const message = `${count} dates of ${feed.channels} bands are over the limit of ${MAX_CHANNELS} channels.`;
    throw new InferError("limit", message, { hint: "Give one file or folder for each date." });
  }
  return { ...model, dates: count, inputs: [{ ...feed, times: count }] };
}
