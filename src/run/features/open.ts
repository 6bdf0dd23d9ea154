// Loads --features for a run, ahead of its imagery.
import { widenBox } from "../../geo/ellipsoid.js";
import type { LonLatBounds } from "../../geo/ground.js";
import { wrapLongitude } from "../../geo/well-known.js";
import type { Io } from "../../io/io.js";
import type { ResolvedModel } from "../../model/model.js";
import type { Options } from "../../options.js";
import type { PlanIndexes } from "../../plan/postprocess.js";
import { loadGivenFeatures } from "../../vector/given/load.js";

/** The context that a model may see around a feature: half of a large tile. */
const CONTEXT_PIXELS = 512;
/** Of a map tile's pixel at zoom 0, and of imagery about which nothing is known yet. */
const METRES = { atZoom0: 156_543, unknown: 0.6 };

/** `bbox` is what the imagery must cover, where it is a catalog or a tile server. */
export async function openFeatures(
  model: ResolvedModel,
  options: Options,
  indexes: PlanIndexes,
  io: Io,
  warn: (message: string) => void,
) {
  const { minArea, maxArea, maxOverlap, clip } = options;
  // A promptable model's outlines are chosen among afterwards, as any model's are.
  const selection = model.promptDecoder ? { aoi: indexes.aoi } : { ...indexes, minArea, maxArea, maxOverlap, clip };
  const given = await loadGivenFeatures(options.features, selection, io, warn);
  return { given, bbox: given.bounds && widen(given.bounds, measureContext(model, options)) };
}

function measureContext({ resolution: stated }: ResolvedModel, { resolution, zoom, margin = 0 }: Options): number {
  const atZoom = (level?: number) => (level === undefined ? undefined : METRES.atZoom0 / 2 ** level);
  const own = stated && ("metres" in stated ? stated.metres : atZoom(stated.zoom));
  const metres = typeof resolution === "number" ? resolution : resolution ? undefined : own;
  return margin + CONTEXT_PIXELS * (metres ?? atZoom(zoom) ?? METRES.unknown);
}

function widen(bounds: LonLatBounds, metres: number): LonLatBounds {
  const [west, south, east, north] = widenBox(bounds, metres);
  const goesRound = east - west + (bounds[0] > bounds[2] ? 360 : 0) >= 360;
  const [left, right] = goesRound ? [-180, 180] : [wrapLongitude(west), wrapLongitude(east)];
  return [left, Math.max(south, -90), right, Math.min(north, 90)];
}
