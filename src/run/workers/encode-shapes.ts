// A worker's other job: shapes in pixels come in, and go back as the bytes of the run's outputs.
import { free } from "../../base/memory.js";
import { loadEncoders } from "../../output/encodings.js";
import type { EncodingRequest, ResultBatch } from "../../output/results.js";
import type { PackedShapes } from "../../vector/packed-shapes.js";
import {
  type GeoreferencePlan,
  loadGeoreferencer,
  type SceneGeoreferencer,
  type ScenePlacement,
} from "../georeference-scene.js";
import { withTransfer } from "./rpc.js";

/** What all the batches of one run share. A worker is sent it once, as it may hold a whole AOI. */
export interface EncodingSetup {
  plan: GeoreferencePlan;
  request: EncodingRequest;
}

export interface ShapeTask {
  scene: number;
  placement: ScenePlacement;
  shapes: PackedShapes;
}

export type EncodeShapes = (task: ShapeTask) => Promise<ResultBatch>;

export async function loadShapeEncoder({ plan, request }: EncodingSetup): Promise<EncodeShapes> {
  const encode = await loadEncoders(request);
  let current: { scene: number; georeferencer: Promise<SceneGeoreferencer> } | undefined;
  return async ({ scene, placement, shapes }) => {
    if (current?.scene !== scene) current = { scene, georeferencer: loadGeoreferencer(plan, placement) };
    const georeference = await current.georeferencer;
    const start = performance.now();
    const { features, overlaps, excluded } = georeference(shapes);
    const parts = encode(features);
    free(shapes.points);
    const encoded = { count: features.length, parts, seconds: (performance.now() - start) / 1000 };
    const buffers = Object.values(parts).flatMap((list) => list.map(({ bytes }) => bytes.buffer as ArrayBuffer));
    return withTransfer({ scene, features: [], rasters: [], overlaps, excluded, encoded }, buffers);
  };
}
