// The browser's own steps in the library's backend: taking a page's files, and what a page shows of a model and a run.
import { type BackendCall, getRunner, planCall } from "../api/backend.js";
import { sumTiles } from "../plan/plan.js";
import { resolveModel } from "../plan/resolve.js";
import type { Platform, UserInput } from "../run/platform.js";
import { listShownBands } from "../run/preview.js";
import type { Run } from "../run/run.js";
import { describeRun } from "./describe-run.js";
import { probeWebGpu } from "./hardware.js";
import { checkRasterSize } from "./held-raster.js";
import { openBareImagery, openImageryTiles, watchBandChoice } from "./imagery-tiles.js";
import type { MapTileAddress, MapTiles } from "./map-tiles.js";
import { type HeldResults, openResults } from "./results.js";
import { measureThroughput } from "./throughput.js";
import { readVectors } from "./vectors.js";
import { mountImagery, mountItem } from "./virtual-files.js";

export interface WebCall extends BackendCall {
  bandChoice?: ReturnType<typeof watchBandChoice>;
  mapTiles?: Promise<MapTiles>;
  results?: Promise<HeldResults>;
}

export type WebSteps = ReturnType<typeof createWebSteps>;
export type ModelCard = ReturnType<WebSteps["describeModel"]>;
export type RunPreview = Awaited<ReturnType<WebSteps["preview"]>>;
export type ImageryView = Awaited<ReturnType<WebSteps["viewImagery"]>>;
export type ResultsDescription = Awaited<ReturnType<WebSteps["describeResults"]>>;
export type VectorPreview = Awaited<ReturnType<WebSteps["readVectors"]>>;

/** A page's run gives all that its model can. */
function planPageRun(call: WebCall): Promise<Run> {
  call.bandChoice ??= watchBandChoice();
  const { onBandChoice } = call.bandChoice;
  return planCall(call, { requested: { shapes: true, raster: true, summary: true }, onBandChoice });
}

function getMapTiles(call: WebCall): Promise<MapTiles> {
  call.mapTiles ??= planPageRun(call).then(({ plan, model, io }) =>
    openImageryTiles(call, plan.scenes, listShownBands(model), io),
  );
  return call.mapTiles;
}

function getResults(call: WebCall): Promise<HeldResults> {
  call.results ??= planPageRun(call).then((run) => openResults(run, call));
  return call.results;
}

const receiveImagery = (call: WebCall, given: UserInput[]): void =>
  void Object.assign(call, mountImagery(given, Object.values(call.options.band ?? {})));

export const createWebSteps = (platform: Platform) => ({
  /** A call that has no model yet is given its item. */
  async receive(call: WebCall, given: UserInput[]): Promise<void> {
    if (call.runner) return receiveImagery(call, given);
    Object.assign(call, mountItem(given[0]));
    // Batches are padded with blank tiles, which cost a software adapter as much as real ones.
    if (call.options.provider === "webgpu" && (await probeWebGpu()).state === "software") call.options.batchSize ??= 1;
  },

  receiveImagery,

  describeModel(call: WebCall) {
    const { description, preprocessing, tile, resolution, weights } = resolveModel(getRunner(call)).model;
    const bands = preprocessing.bands.map((band, i) => band.name ?? band.commonName ?? `band ${i + 1}`);
    return { description, bands, tile, resolution, sha256: weights.sha256, size: weights.size };
  },

  async preview(call: WebCall) {
    const run = await planPageRun(call);
    const { bands = [], chosen } = call.bandChoice?.describe() ?? {};
    const { raster, features } = run.schema;
    // A raster that is too large is dropped beside features, and otherwise refused once it is run.
    const givesRaster = raster !== undefined && !(features && checkRasterSize(run));
    return { ...(await getMapTiles(call)).extent, ...describeRun(run, chosen), givesRaster, bands };
  },

  /** For a call with no model. `drawMapTile` then draws this. */
  async viewImagery(call: WebCall) {
    const { tiles, bands, summary } = await openBareImagery(call, platform);
    call.mapTiles = Promise.resolve(tiles);
    return { ...tiles.extent, bands, summary };
  },

  drawMapTile: async (call: WebCall, address: MapTileAddress) => (await getMapTiles(call)).draw(address),

  readVectors: (call: WebCall, sources: (File | string)[]) => readVectors(call, sources, platform),

  countTiles: async (call: WebCall) => sumTiles((await planPageRun(call)).plan.blocks),

  measureSpeed: async (call: WebCall, seconds: number) =>
    measureThroughput(getRunner(call), await planPageRun(call), seconds),

  nextResults: async (call: WebCall) => (await getResults(call)).next(),

  /** The call lives on, with the raster that it has. */
  stopResults: async (call: WebCall) => (await getResults(call)).stop(),

  describeResults: async (call: WebCall) => (await getResults(call)).describe(),

  drawResultTile: async (call: WebCall, address: MapTileAddress, hiddenClasses?: number[]) =>
    (await getResults(call)).draw(address, hiddenClasses),

  saveRaster: async (call: WebCall) => (await getResults(call)).save(),
});
