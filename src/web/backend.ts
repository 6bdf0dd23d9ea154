// The browser's own steps in the library's backend: taking a page's files, and what a page shows of a model and a run.
import { type BackendCall, getRunner, planCall } from "../api/backend.js";
import type { UserInput } from "../run/platform.js";
import { previewRun, toModelCard } from "./describe.js";
import { probeWebGpu } from "./hardware.js";
import { type MapTileAddress, type MapTiles, openMapTiles } from "./map-tiles.js";
import { measureThroughput } from "./throughput.js";
import { mountImagery, mountItem } from "./virtual-files.js";

export interface WebCall extends BackendCall {
  mapTiles?: Promise<MapTiles>;
}

export type WebSteps = typeof webSteps;

export const webSteps = {
  /** A call that has no model yet is given its item. */
  async receive(call: WebCall, given: UserInput[]): Promise<void> {
    if (call.runner) return void Object.assign(call, mountImagery(given));
    Object.assign(call, mountItem(given[0]));
    // Batches are padded with blank tiles, which cost a software adapter as much as real ones.
    if (call.options.provider === "webgpu" && (await probeWebGpu()).state === "software") call.options.batchSize ??= 1;
  },

  describeModel: (call: WebCall) => toModelCard(getRunner(call)),

  preview: async (call: WebCall) => previewRun(await planCall(call)),

  measureSpeed: async (call: WebCall, seconds: number) =>
    measureThroughput(getRunner(call), await planCall(call), seconds),

  async drawMapTile(call: WebCall, address: MapTileAddress) {
    if (!call.mapTiles) {
      call.mapTiles = planCall(call).then(openMapTiles);
      call.cleanups.push(async () => (await call.mapTiles)?.close());
    }
    return (await call.mapTiles).draw(address);
  },
};
