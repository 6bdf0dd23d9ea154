// The browser's own steps in the library's backend: taking a page's files, and what a page shows of a model and a run.
import { type BackendCall, getRunner, planCall } from "../api/backend.js";
import { sumTiles } from "../plan/plan.js";
import { resolveModel } from "../plan/resolve.js";
import type { UserInput } from "../run/platform.js";
import { probeWebGpu } from "./hardware.js";
import { type MapTileAddress, type MapTiles, openMapTiles } from "./map-tiles.js";
import { measureThroughput } from "./throughput.js";
import { mountImagery, mountItem } from "./virtual-files.js";

export interface WebCall extends BackendCall {
  mapTiles?: Promise<MapTiles>;
}

export type WebSteps = typeof webSteps;
export type ModelCard = ReturnType<WebSteps["describeModel"]>;
export type RunPreview = Awaited<ReturnType<WebSteps["preview"]>>;

function getMapTiles(call: WebCall): Promise<MapTiles> {
  if (!call.mapTiles) call.cleanups.push(async () => (await call.mapTiles)?.close());
  call.mapTiles ??= planCall(call).then(openMapTiles);
  return call.mapTiles;
}

export const webSteps = {
  /** A call that has no model yet is given its item. */
  async receive(call: WebCall, given: UserInput[]): Promise<void> {
    if (call.runner) return void Object.assign(call, mountImagery(given));
    Object.assign(call, mountItem(given[0]));
    // Batches are padded with blank tiles, which cost a software adapter as much as real ones.
    if (call.options.provider === "webgpu" && (await probeWebGpu()).state === "software") call.options.batchSize ??= 1;
  },

  describeModel(call: WebCall) {
    const { description, preprocessing, tile, resolution, weights } = resolveModel(getRunner(call)).model;
    const bands = preprocessing.bands.map((band, i) => band.name ?? band.commonName ?? `band ${i + 1}`);
    return { description, bands, tile, resolution, sha256: weights.sha256, size: weights.size };
  },

  async preview(call: WebCall) {
    const { features, classes, decisions } = (await planCall(call)).schema;
    return { ...(await getMapTiles(call)).extent, givesFeatures: features !== undefined, classes, decisions };
  },

  drawMapTile: async (call: WebCall, address: MapTileAddress) => (await getMapTiles(call)).draw(address),

  countTiles: async (call: WebCall) => sumTiles((await planCall(call)).plan.blocks),

  measureSpeed: async (call: WebCall, seconds: number) =>
    measureThroughput(getRunner(call), await planCall(call), seconds),
};
