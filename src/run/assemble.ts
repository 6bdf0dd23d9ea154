// Stitches, postprocesses and georeferences block results, in order, into features and raster pieces.
import { inLots } from "../base/lists.js";
import { apply, compose, intersect, invert, type Size, type Window } from "../geo/grid.js";
import type { Gathered, Head, RasterData, RasterFormat } from "../heads/head.js";
import { chipAt } from "../imagery/narrow.js";
import type { Options } from "../options.js";
import type { Batch, RasterPiece } from "../output/results.js";
import type { Site } from "../plan/make-plan.js";
import type { Layout, Plan, Range } from "../plan/plan.js";
import { ownWindow, reachOf } from "../plan/tiling.js";
import type { Feature, Overlap } from "../vector/feature.js";
import { createPlacer } from "../vector/place/place.js";
import { createPolisher, polishByClass } from "../vector/polish/polish.js";
import type { Area, GridArea } from "../vector/reference/area.js";
import type { Exclusion } from "../vector/reference/exclude.js";
import type { Frame, Shape } from "../vector/shape.js";
import { lendProperties, listOwnColumns } from "./lend.js";

export interface Assembly {
  plan: Plan;
  head: Head;
  options: Options;
  sites: Site[];
  area?: Area;
  exclusion?: Exclusion;
}

/** Each call's batches must all be read before the next call. */
export interface Assembler {
  add(range: Range, gathered: Gathered<unknown>): Iterable<Batch>;
  finish(): Iterable<Batch>;
}

/** Few enough to be written while still in the CPU cache, and to be collected in the young generation. */
const SHAPES_IN_A_BATCH = 512;

/** Wider than almost any building. A wider region is land cover, and is clipped at zone edges. */
const LARGEST_WHOLE_METRES = 150;

/** In output pixels. Imagery is read no further than a tile beyond the AOI, so no larger region is sure to be whole. */
function findLargestWhole(tile: Size, { metres: [x, y] }: Frame): Size {
  return {
    width: Math.min(tile.width, LARGEST_WHOLE_METRES / x),
    height: Math.min(tile.height, LARGEST_WHOLE_METRES / y),
  };
}

/** Stitch, postprocess and georeference, for one scene. */
function featureLine({ plan, head, options, sites, area, exclusion }: Assembly, scene: number) {
  const { head: headPlan, wants } = plan.procedure;
  const { layout, projection } = sites[scene];
  const { shapes, classes, gives } = headPlan;
  if (!wants.shapes || !shapes || !head.join) return undefined;
  const joiner = head.join(headPlan, layout.frame, reachOf(layout));
  const newPolisher = () => createPolisher(options, layout.frame, shapes);
  const overlapping = shapes === "regions" && headPlan.raster?.multiLabel;
  const polisher = overlapping ? polishByClass(classes, newPolisher) : newPolisher();
  // An object counts whole in one zone, while regions and cells are shared out by their overlap with each.
  const overlaps: Overlap[] | undefined =
    wants.summary && shapes !== "objects" && options.geometry !== "line" ? [] : undefined;
  const placer = createPlacer({
    grid: layout.output,
    projection,
    source: layout.scene.name,
    classes,
    minArea: options.minArea,
    asPoints: options.geometry === "point",
    area,
    exclusion,
    cutAbove: shapes === "regions" ? findLargestWhole(gives, layout.frame) : undefined,
    onOverlap: overlaps && ((overlap) => overlaps.push(overlap)),
  });
  const place =
    shapes === "cells" ? (cells: Shape[]) => cells.flatMap((cell) => fromChip(layout, cell, placer([cell]))) : placer;
  function* batchesOf(whole: Iterable<Shape>): Generator<Batch> {
    for (const lot of inLots(whole, SHAPES_IN_A_BATCH)) {
      const features = place(lot);
      yield { scene, features, rasters: [], overlaps: overlaps?.splice(0) };
    }
  }
  return {
    add: (pieces: unknown, window: Window) => batchesOf(polisher.add(joiner.add(pieces, window), joiner.settled())),
    finish: () => batchesOf([...polisher.add(joiner.finish(), Infinity), ...polisher.finish()]),
  };
}

/** A cell of a mosaic is named for the chip under its centre. */
function fromChip({ scene, output }: Layout, { parts: [[path]] }: Shape, features: Feature[]): Feature[] {
  const mean = (axis: number) =>
    path.reduce((sum, value, i) => (i % 2 === axis ? sum + value : sum), 0) / (path.length / 2);
  const [x, y] = apply(compose(invert(scene.grid.transform), output.transform), mean(0), mean(1));
  const chip = scene.layers[0].files.length > 1 && chipAt(scene, Math.floor(x), Math.floor(y));
  for (const { properties } of features) properties.source = chip || properties.source;
  return features;
}

/** Crops a raster to the AOI's bounds, and sets nodata outside the AOI. */
function cutToArea(piece: RasterPiece, area: GridArea, { bands, nodata = Number.NaN }: RasterFormat): RasterPiece[] {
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

export function createAssembler(assembly: Assembly): Assembler {
  const { layouts, procedure } = assembly.plan;
  const own = listOwnColumns(procedure.head, assembly.options);
  const lender = assembly.area && { ...assembly.area, properties: lendProperties(assembly.area.properties, own) };
  let current: { scene: number; line: ReturnType<typeof featureLine> } | undefined;

  const finish = () => current?.line?.finish() ?? [];

  function* add({ scene, tiles }: Range, { pieces, raster }: Gathered<unknown>): Generator<Batch> {
    if (current?.scene !== scene) {
      yield* finish();
      current = { scene, line: featureLine({ ...assembly, area: lender }, scene) };
    }
    const window = ownWindow(layouts[scene], tiles);
    const [area, format] = [assembly.sites[scene].area, procedure.head.raster];
    const whole = raster ? [{ scene, window, data: raster }] : [];
    const rasters = area && format ? whole.flatMap((piece) => cutToArea(piece, area, format)) : whole;
    if (rasters.length > 0) yield { scene, features: [], rasters };
    if (pieces !== undefined && current.line) yield* current.line.add(pieces, window);
  }

  return { add, finish };
}
