// Hands dense results to the workers, to be georeferenced and encoded there. Where that is done changes no byte.
import { sumAll } from "../base/numbers.js";
import type { Size } from "../geo/grid.js";
import type { EncodingRequest, ResultBatch } from "../output/results.js";
import type { PostprocessPlan } from "../plan/postprocess.js";
import { countShapeVertices, cutBatches, packShapes } from "../vector/packed-shapes.js";
import type { ShapeOrSpan } from "../vector/polygonize/spans.js";
import type { GeoreferencePlan, ScenePlacement } from "./georeference-scene.js";
import type { Pending } from "./in-order.js";
import type { WorkerEncoders } from "./workers/pool.js";
import { withTransfer } from "./workers/rpc.js";

/** The workers that can encode a run's features, and how they are to. */
export interface EncodingPool extends WorkerEncoders {
  request: EncodingRequest;
}

/** About a megabyte of GeoJSON, and a few milliseconds of work. */
const BATCH_VERTICES = 32_000;
/** A run of fewer costs less than it does to load and compile the same code in every worker. */
const MIN_RUN_VERTICES = 1_000_000;
/** One thread keeps up with this many in the time that a worker takes over a pixel, with a light model. */
const VERTICES_FOR_A_PIXEL = 0.25;
/** Of an AOI and an exclusion. Each worker would hold and index its own copy. */
const MAX_SHARED_VERTICES = 100_000;

function countSharedVertices({ aoi, exclusion = [] }: PostprocessPlan): number {
  const paths = [...(aoi?.zones ?? []).flatMap(({ rings }) => rings), ...exclusion.flatMap(({ paths }) => paths)];
  return sumAll(paths.map(({ length }) => length / 2));
}

/** Undefined when workers could not help. A lone one would only be kept from its tiles. */
export function createOffloader(plan: GeoreferencePlan, runTiles: number, pool: EncodingPool) {
  const { request, workerCount, encode } = pool;
  if (workerCount < 2 || countSharedVertices(plan.postprocess) > MAX_SHARED_VERTICES) return undefined;
  const setup = { plan, request };
  const seen = { tiles: 0, pixels: 0, vertices: 0 };

  return {
    /** Takes each range's size, ahead of its shapes. */
    addRange(tiles: Size, pixels: Size): void {
      seen.tiles += tiles.width * tiles.height;
      seen.pixels += pixels.width * pixels.height;
    },
    /** Takes all finished shapes, and says whether by now they are worth sending. */
    weigh(items: ShapeOrSpan[]): boolean {
      for (const item of items) seen.vertices += countShapeVertices(item);
      const isDense = seen.vertices * workerCount > seen.pixels * VERTICES_FOR_A_PIXEL;
      return isDense && seen.vertices * (runTiles / seen.tiles) > MIN_RUN_VERTICES;
    },
    /** Each batch is packed and sent only when it is asked for. */
    *send(scene: number, placement: ScenePlacement, items: ShapeOrSpan[]): Generator<Pending<ResultBatch>> {
      for (const batch of cutBatches(items, BATCH_VERTICES)) {
        const shapes = packShapes(batch);
        yield { pending: encode(setup, withTransfer({ scene, placement, shapes }, [shapes.points.buffer])) };
      }
    },
  };
}
