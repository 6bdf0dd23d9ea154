// A run as a page follows it. Features are passed on, and the raster stays here, to be drawn and saved.
import type { BackendCall } from "../api/backend.js";
import { type FeatureMessage, toMessages } from "../api/messages.js";
import { InferError } from "../errors.js";
import { type Affine, intersect } from "../geo/grid.js";
import type { ResultBatch, ZoneCoverage } from "../output/results.js";
import { roundShare } from "../output/summary.js";
import { loadIndexes } from "../plan/postprocess.js";
import type { Run } from "../run/run.js";
import { roundSize } from "../vector/feature.js";
import { checkRasterSize, holdRaster } from "./held-raster.js";
import { type MapSource, type MapTileAddress, type MapTiles, openMapTiles } from "./map-tiles.js";
import { saveRaster } from "./raster-files.js";
import { createPainter, type RasterLegend } from "./raster-painter.js";

/** `zones` are those of the features that follow. */
export type ResultMessage = FeatureMessage | { zones: (number | undefined)[] } | { raster: true };

export interface ResultsState {
  /** Whether the last result has been taken. */
  complete: boolean;
  hasRaster: boolean;
  /** From 0 to 1, once a run that makes its own features is complete. Of scenes that overlap, the best one's. */
  zoneCoverage?: number[];
  /** Where scenes overlap, each zone's share of each scene that reaches it. */
  sceneCoverage?: { source?: string; covered: number }[][];
  /** In square metres. */
  zoneAreas?: number[];
  scenesOverlap: boolean;
  legend?: RasterLegend;
}

export type HeldResults = ReturnType<typeof openResults>;

async function* only<T>(value: T): AsyncGenerator<T> {
  yield value;
}

export function openResults(run: Run, { onProgress }: BackendCall) {
  const { plan, schema } = run;
  const tooLarge = checkRasterSize(run);
  const raster = schema.raster && !tooLarge ? holdRaster(plan, schema.raster) : undefined;
  const painter = raster && createPainter(raster, schema.classes);
  let [complete, stopped] = [false, false];
  let coverage: ZoneCoverage[] | undefined;
  let zoneAreas: number[] | undefined;
  let mapTiles: Promise<MapTiles> | undefined;
  let interrupt: (() => void) | undefined;

  async function* take(batch: ResultBatch): AsyncGenerator<ResultMessage> {
    coverage ??= batch.coverage;
    for (const piece of raster ? batch.rasters : []) {
      raster?.add(piece);
      painter?.add?.(piece);
      yield { raster: true };
    }
    if (batch.features.length === 0) return;
    if (schema.zones.length > 0) yield { zones: batch.features.map(({ zone }) => zone) };
    yield* toMessages(only(batch));
  }

  async function* stream(): AsyncGenerator<ResultMessage, undefined> {
    if (tooLarge && !schema.features) throw tooLarge;
    if (tooLarge) run.warn(`${tooLarge.message} Only the features are kept.`);
    for await (const batch of run.batches((tiles) => stopped || onProgress(tiles))) {
      if (stopped) return;
      yield* take(batch);
    }
    complete = !stopped;
  }
  const messages = stream();

  const toSource = ({ grid }: (typeof schema.scenes)[number], scene: number): MapSource => ({
    grid,
    async render(window, size, hiddenClasses) {
      const [across, down] = [size.width / window.width, size.height / window.height];
      const transform: Affine = [across, 0, -window.x * across, 0, down, -window.y * down];
      const pieces = raster?.pieces[scene].filter((piece) => intersect(piece.window, window)) ?? [];
      return painter?.paint(pieces, transform, size, hiddenClasses);
    },
  });

  const listScenes = ({ shares }: ZoneCoverage) =>
    [...shares].map(([scene, share]) => ({
      source: scene === undefined ? undefined : schema.scenes[scene].name,
      covered: roundShare(share),
    }));

  return {
    /** Undefined after the last, and as soon as the run is stopped. */
    next: () =>
      new Promise<ResultMessage | undefined>((resolve, reject) => {
        interrupt = () => resolve(undefined);
        if (stopped) interrupt();
        else messages.next().then(({ value }) => resolve(value), reject);
      }),

    stop(): void {
      stopped = true;
      interrupt?.();
      void run.close();
    },

    async describe(): Promise<ResultsState> {
      if (schema.zones.length > 0) zoneAreas ??= (await loadIndexes(plan.postprocess)).aoi?.coverage().sizes;
      return {
        complete,
        hasRaster: raster?.pieces.some(({ length }) => length > 0) ?? false,
        zoneCoverage: coverage?.map(({ shares }) => roundShare(Math.max(...shares.values()))),
        sceneCoverage: schema.scenesOverlap ? coverage?.map(listScenes) : undefined,
        zoneAreas: zoneAreas?.map(roundSize),
        scenesOverlap: schema.scenesOverlap ?? false,
        legend: painter?.describe(),
      };
    },

    async draw(address: MapTileAddress, hiddenClasses?: number[]) {
      mapTiles ??= openMapTiles(raster ? schema.scenes.map(toSource) : []);
      return (await mapTiles).draw(address, hiddenClasses);
    },

    async save() {
      if (raster) return saveRaster(raster, schema, complete);
      throw tooLarge ?? new InferError("option", "This run gives features, and no raster.");
    },
  };
}
