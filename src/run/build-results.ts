// Stitches, postprocesses and georeferences block results, in order, into features and raster pieces.
import { inChunks } from "../base/lists.js";
import type { DecodedRange, Decoder, RasterData, RasterFormat } from "../decoders/decoder.js";
import { apply, compose, intersect, invert, type Size, type Window } from "../geo/grid.js";
import { findChipName } from "../imagery/narrow.js";
import type { Options } from "../options.js";
import type { RasterPiece, ResultBatch } from "../output/results.js";
import type { SceneContext } from "../plan/make-plan.js";
import type { Plan, ScenePlan, TileRange } from "../plan/plan.js";
import { measureHalo, ownWindow } from "../plan/tiling.js";
import type { Aoi, GridAoi } from "../vector/aoi/aoi.js";
import type { Exclusion } from "../vector/aoi/exclusion.js";
import type { Feature, ZoneOverlap } from "../vector/feature.js";
import { createGeoreferencer } from "../vector/georeference/georeference.js";
import { createPostprocessor, postprocessByClass } from "../vector/postprocess/postprocess.js";
import type { PixelFrame, Shape } from "../vector/shape.js";
import { listOwnColumns, renameZoneProperties } from "./zone-properties.js";

export interface ResultContext {
  plan: Plan;
  head: Decoder;
  options: Options;
  sites: SceneContext[];
  area?: Aoi;
  exclusion?: Exclusion;
}

/** Each call's batches must all be read before the next call. */
export interface ResultBuilder {
  add(range: TileRange, gathered: DecodedRange<unknown>): Iterable<ResultBatch>;
  finish(): Iterable<ResultBatch>;
}

/** Few enough to be written while still in the CPU cache, and to be collected in the young generation. */
const SHAPES_IN_A_BATCH = 512;

/** Wider than almost any building. A wider region is land cover, and is clipped at zone edges. */
const LARGEST_WHOLE_METRES = 150;

/** In output pixels. Imagery is read no further than a tile beyond the AOI, so no larger region is sure to be whole. */
function findLargestWhole(tile: Size, { metres: [x, y] }: PixelFrame): Size {
  return {
    width: Math.min(tile.width, LARGEST_WHOLE_METRES / x),
    height: Math.min(tile.height, LARGEST_WHOLE_METRES / y),
  };
}

/** Stitch, postprocess and georeference, for one scene. */
function openFeatureStages({ plan, head, options, sites, area, exclusion }: ResultContext, scene: number) {
  const { decoder: decoderPlan, requested } = plan.pipeline;
  const { scenePlan, projection } = sites[scene];
  const { shapes, classes, outputSize } = decoderPlan;
  if (!requested.shapes || !shapes || !head.stitch) return undefined;
  const stitcher = head.stitch(decoderPlan, scenePlan.frame, measureHalo(scenePlan));
  const newPolisher = () => createPostprocessor(options, scenePlan.frame, shapes);
  const overlapping = shapes === "regions" && decoderPlan.raster?.multiLabel;
  const postprocessor = overlapping ? postprocessByClass(classes, newPolisher) : newPolisher();
  // An object counts whole in one zone, while regions and cells are shared out by their overlap with each.
  const overlaps: ZoneOverlap[] | undefined =
    requested.summary && shapes !== "objects" && options.geometry !== "line" ? [] : undefined;
  const placer = createGeoreferencer({
    grid: scenePlan.output,
    projection,
    source: scenePlan.scene.name,
    classes,
    minArea: options.minArea,
    asPoints: options.geometry === "point",
    aoi: area,
    exclusion,
    clipAbove: shapes === "regions" ? findLargestWhole(outputSize, scenePlan.frame) : undefined,
    onOverlap: overlaps && ((overlap) => overlaps.push(overlap)),
  });
  const place =
    shapes === "cells"
      ? (cells: Shape[]) => cells.flatMap((cell) => nameSourceChip(scenePlan, cell, placer([cell])))
      : placer;
  function* toBatches(whole: Iterable<Shape>): Generator<ResultBatch> {
    for (const chunk of inChunks(whole, SHAPES_IN_A_BATCH)) {
      const features = place(chunk);
      yield { scene, features, rasters: [], overlaps: overlaps?.splice(0) };
    }
  }
  return {
    add: (pieces: unknown, window: Window) =>
      toBatches(postprocessor.add(stitcher.add(pieces, window), stitcher.settled())),
    finish: () => toBatches([...postprocessor.add(stitcher.finish(), Infinity), ...postprocessor.finish()]),
  };
}

/** A cell of a mosaic is named for the chip under its centre. */
function nameSourceChip({ scene, output }: ScenePlan, { parts: [[path]] }: Shape, features: Feature[]): Feature[] {
  const mean = (axis: number) =>
    path.reduce((sum, value, i) => (i % 2 === axis ? sum + value : sum), 0) / (path.length / 2);
  const [x, y] = apply(compose(invert(scene.grid.transform), output.transform), mean(0), mean(1));
  const chip = scene.layers[0].files.length > 1 && findChipName(scene, Math.floor(x), Math.floor(y));
  for (const { properties } of features) properties.source = chip || properties.source;
  return features;
}

/** Crops a raster to the AOI's bounds, and sets nodata outside the AOI. */
function clipToAoi(piece: RasterPiece, area: GridAoi, { bands, nodata = Number.NaN }: RasterFormat): RasterPiece[] {
  const window = area.window && intersect(piece.window, area.window);
  if (!area.window || !window) return [];
  const data: RasterData = piece.data.slice(0, window.width * window.height * bands.length);
  const row = window.width * bands.length;
  for (let y = 0; y < window.height; y++) {
    const from = ((window.y - piece.window.y + y) * piece.window.width + window.x - piece.window.x) * bands.length;
    data.set(piece.data.subarray(from, from + row), y * row);
  }
  area.mask(window)?.forEach((inside, pixel) => {
    if (!inside) data.fill(nodata, pixel * bands.length, (pixel + 1) * bands.length);
  });
  return [{ ...piece, window: { ...window, x: window.x - area.window.x, y: window.y - area.window.y }, data }];
}

export function createResultBuilder(context: ResultContext): ResultBuilder {
  const { scenes, pipeline } = context.plan;
  const own = listOwnColumns(pipeline.decoder, context.options);
  const lender = context.area && { ...context.area, properties: renameZoneProperties(context.area.properties, own) };
  let current: { scene: number; line: ReturnType<typeof openFeatureStages> } | undefined;

  const finish = () => current?.line?.finish() ?? [];

  function* add({ scene, tiles }: TileRange, { pieces, raster }: DecodedRange<unknown>): Generator<ResultBatch> {
    if (current?.scene !== scene) {
      yield* finish();
      current = { scene, line: openFeatureStages({ ...context, area: lender }, scene) };
    }
    const window = ownWindow(scenes[scene], tiles);
    const [area, format] = [context.sites[scene].area, pipeline.decoder.raster];
    const whole = raster ? [{ scene, window, data: raster }] : [];
    const rasters = area && format ? whole.flatMap((piece) => clipToAoi(piece, area, format)) : whole;
    if (rasters.length > 0) yield { scene, features: [], rasters };
    if (pieces !== undefined && current.line) yield* current.line.add(pieces, window);
  }

  return { add, finish };
}
