// The page's side of the steps that the library does not offer.
import { holdOptionBlobs, parseCallOptions } from "../api/call-options.js";
import type { ActiveCall } from "../api/channel.js";
import { createReceiver } from "../api/messages.js";
import type { Imagery, InferOptions, MapFeature } from "../api/types.js";
import type { WebSteps } from "./backend.js";
import { type createWebClient, toSendable } from "./client.js";

type WebClient = ReturnType<typeof createWebClient>;

export type PageCall = ActiveCall<WebSteps>;

/** A feature with the index of its zone, or a note that there is more raster to draw. */
export type PageResult = { feature: MapFeature; zone?: number } | { raster: true };

/** Runs a call that has a model and imagery. It ends with the run, or after `stopResults`, and the call lives on. */
export async function* receiveResults({ steps, throwIfCancelled }: PageCall): AsyncGenerator<PageResult> {
  const receive = createReceiver();
  let zones: Iterator<number | undefined> | undefined;
  for (let message = await steps.nextResults(); message; message = await steps.nextResults()) {
    if ("raster" in message) yield message;
    else if ("zones" in message) zones = message.zones.values();
    else {
      for (const feature of receive(message)) {
        throwIfCancelled();
        yield { feature, zone: zones?.next().value };
      }
    }
  }
}

/** Begins a call that has imagery and no model, for `viewImagery` and `drawMapTile`. The caller must end it. */
export async function beginImagery(client: WebClient, imagery: Imagery, options?: InferOptions): Promise<PageCall> {
  const inputs = (Array.isArray(imagery) ? imagery : [imagery]).map(toSendable);
  const call = client.begin(await holdOptionBlobs(parseCallOptions(options)));
  await call.steps.receiveImagery(inputs);
  return call;
}

/** A Shapefile's parts are given together. */
export function readVectors(client: WebClient, sources: (File | string)[], options?: InferOptions) {
  const call = client.begin(parseCallOptions(options));
  return call.steps.readVectors(sources).finally(call.end);
}
