// Reads the crops of --features, each resampled straight from the imagery to the model's input.
import { clamp } from "../../base/numbers.js";
import type { SeenCrop } from "../../decoders/decoder.js";
import type { Kernels } from "../../engine/kernels.js";
import { compose, intersect, type Size, type Window, whole } from "../../geo/grid.js";
import type { Box } from "../../geometry/plane.js";
import { isRemoteScene } from "../../imagery/layers.js";
import { PRESENT } from "../../imagery/raster.js";
import type { LayerReader, ReadRequest } from "../../imagery/scene.js";
import type { Pipeline, RangeSpec, ScenePlan } from "../../plan/plan.js";
import { reservePlanes } from "../../preprocess/resample.js";
import { listReads } from "../../preprocess/sampler.js";
import { getCropWindow, listCropTargets } from "../../vector/given/crop.js";
import { coverBox, type Target } from "../../vector/given/target.js";
import { openViewer, type TileView } from "../tile-view.js";

/** How many crops of remote imagery are fetched together. */
const FETCHED_TOGETHER = 32;

/** Where a crop's imagery lies in the tile, and the window of a grid that fills that part. */
function locateCrop({ grid }: ScenePlan, tile: Size, window: Window) {
  const seen = intersect(window, whole(grid)) ?? window;
  const [across, down] = [tile.width / window.width, tile.height / window.height];
  const visible = {
    x: Math.round((seen.x - window.x) * across),
    y: Math.round((seen.y - window.y) * down),
    width: Math.max(1, Math.round(seen.width * across)),
    height: Math.max(1, Math.round(seen.height * down)),
  };
  if (across === 1 && down === 1) return { seen, visible, target: { grid, isCrop: false }, filled: seen };
  const toGrid = [seen.width / visible.width, 0, seen.x, 0, seen.height / visible.height, seen.y] as const;
  const resized = {
    width: visible.width,
    height: visible.height,
    transform: compose(grid.transform, toGrid),
    crs: grid.crs,
  };
  return { seen, visible, target: { grid: resized, isCrop: true }, filled: whole(visible) };
}

export function listCropReads({ tile, interpolation }: Pipeline, { scenePlan, crops = [] }: RangeSpec): ReadRequest[] {
  return crops.flatMap((crop) => {
    const { target, filled } = locateCrop(scenePlan, tile, getCropWindow(crop));
    return listReads({ scene: scenePlan.scene, interpolation, ...target }, filled);
  });
}

/** Yields the crops in which some target has imagery. */
export async function* readCrops(
  pipeline: Pipeline,
  range: RangeSpec,
  reader: LayerReader,
  kernels: Kernels,
): AsyncGenerator<TileView> {
  const { scenePlan, tiles, crops = [] } = range;
  const { sampler, sampleOn, toView } = await openViewer(pipeline, scenePlan, reader, kernels);
  const planes = reservePlanes(kernels, "strip", pipeline.tile, sampler.planeCount);
  const isRemote = isRemoteScene(scenePlan.scene);

  for (const [index, planned] of crops.entries()) {
    if (isRemote && index % FETCHED_TOGETHER === 0)
      await reader.prefetch(listCropReads(pipeline, { ...range, crops: crops.slice(index, index + FETCHED_TOGETHER) }));
    const window = getCropWindow(planned);
    const { seen, visible, target, filled } = locateCrop(scenePlan, pipeline.tile, window);
    const presence = await (target.isCrop ? sampleOn(target) : sampler).fill(filled, planes);
    if (presence === "none") continue;
    const present = presence === "all" ? undefined : presence;
    const targets = findSeenTargets(scenePlan, pipeline.tile, listCropTargets(planned), { window, visible, present });
    if (targets.length === 0) continue;
    const own = { x: tiles.x + index, y: 0, width: 1, height: 1 };
    yield toView({ window: own, own, crop: { window, visible, present, targets } }, seen, { planes, visible, present });
  }
}

/** A target's own box decides: the imagery around a feature that has none would answer for its neighbours. */
function findSeenTargets(
  { grid }: ScenePlan,
  tile: Size,
  targets: Target[],
  { window, visible, present }: Omit<SeenCrop, "targets">,
): SeenCrop["targets"] {
  const [across, down] = [tile.width / window.width, tile.height / window.height];
  const toTile = (edge: number, i: number) =>
    i % 2
      ? clamp((edge - window.y) * down, visible.y, visible.y + visible.height)
      : clamp((edge - window.x) * across, visible.x, visible.x + visible.width);

  return targets.flatMap(({ feature, box: onGrid }) => {
    const covered = coverBox(onGrid);
    const inScene = intersect(covered, whole(grid));
    const box = onGrid.map(toTile) as Box;
    const pixels = intersect(coverBox(box), visible);
    if (!inScene || !pixels) return [];
    const valid = present ? measureValidShare(present, visible, pixels) : 1;
    const share = (valid * inScene.width * inScene.height) / (covered.width * covered.height);
    return share > 0 ? { feature, box, share } : [];
  });
}

function measureValidShare(present: Uint8Array, visible: Window, { x, y, width, height }: Window): number {
  let count = 0;
  for (let row = y - visible.y; row < y - visible.y + height; row++) {
    const start = row * visible.width + x - visible.x;
    for (let at = start; at < start + width; at++) if (present[at] === PRESENT) count++;
  }
  return count / (width * height);
}
