// The windows that a model sees of --features, where it does not see the usual tiles.
import { clamp } from "../../base/numbers.js";
import { intersect, type Size, toBox, type Window, whole } from "../../geo/grid.js";
import { type Box, boxContains, type Point, padBox } from "../../geometry/plane.js";
import { type Crop, toCrop } from "../../vector/given/crop.js";
import type { PlacedGeometry, Target } from "../../vector/given/target.js";
import type { ScenePlan } from "../plan.js";
import { findTilesOver, inputWindow } from "../tiling.js";

/** An object may reach past its box by this share of the box's longer side, and still be seen whole. */
const PROMPT_SLACK = 0.1;

const findCentre = ([left, top, right, bottom]: Box): Point => [(left + right) / 2, (top + bottom) / 2];

function centreOn(box: Box, { width, height }: Size): Window {
  const [x, y] = findCentre(box);
  return { x: Math.round(x - width / 2), y: Math.round(y - height / 2), width, height };
}

/** The box and its margin to the nearest pixel edges, and a pixel at least. */
function roundBox(box: Box, [across, down]: Point): Window {
  const span = (from: number, to: number, margin: number) => {
    const [start, end] = [Math.round(from - margin), Math.round(to + margin)];
    return end > start ? [start, end - start] : [Math.floor((from + to) / 2), 1];
  };
  const [[x, width], [y, height]] = [span(box[0], box[2], across), span(box[1], box[3], down)];
  return { x, y, width, height };
}

/** Whether a classifier sees each feature's own box, and not a tile at a fixed resolution. */
export const resizesBoxes = ({ gsd }: ScenePlan): boolean => gsd.by === "imagery";

/** One for each feature. A box that overhangs the scene is cut at its edge, and a tile is padded there. */
export function cutFeatureCrops(
  scenePlan: ScenePlan,
  placed: Iterable<PlacedGeometry>,
  tile: Size,
  margin = 0,
): Crop[] {
  const { grid, gsd } = scenePlan;
  const crops: Crop[] = [];
  for (const { feature, box, kind, paths } of placed) {
    const isCentred = !resizesBoxes(scenePlan) || (kind === "point" && paths.length === 1);
    const window = isCentred
      ? centreOn(box, tile)
      : intersect(roundBox(box, [margin / gsd.metres[0], margin / gsd.metres[1]]), whole(grid));
    if (window && intersect(window, whole(grid))) crops.push(toCrop(window, [{ feature, box }]));
  }
  return crops;
}

/** Each prompt goes to the usual tile at its centre if it fits there, and otherwise to one that is placed for it. */
export function cutPromptCrops(scenePlan: ScenePlan, placed: Iterable<PlacedGeometry>, tile: Size): Crop[] {
  const { grid } = scenePlan;
  const inScene = (box: Box) => box.map((edge, i) => clamp(edge, 0, i % 2 ? grid.height : grid.width)) as Box;
  /** By the usual tile: that one, and then those that were placed for prompts whose centres it owns. */
  const byOwner = new Map<string, { window: Window; targets: Target[] }[]>();
  const oversized: Crop[] = [];

  function place(box: Box, size: Size): Window {
    const { x, y, width, height } = centreOn(box, size);
    const slide = (start: number, length: number, limit: number) => clamp(start, 0, Math.max(0, limit - length));
    return { x: slide(x, width, grid.width), y: slide(y, height, grid.height), width, height };
  }

  for (const { feature, box } of placed) {
    const target = { feature, box };
    const [left, top, right, bottom] = inScene(box);
    const needed = inScene(padBox(box, PROMPT_SLACK * Math.max(right - left, bottom - top)));
    const shrink = Math.max((needed[2] - needed[0]) / tile.width, (needed[3] - needed[1]) / tile.height);
    if (shrink > 1) {
      const size = { width: Math.ceil(shrink * tile.width), height: Math.ceil(shrink * tile.height) };
      oversized.push(toCrop(place(needed, size), [target]));
      continue;
    }
    const [x, y] = findCentre(needed).map(Math.floor);
    const owner = findTilesOver(scenePlan, { x, y, width: 1, height: 1 });
    const key = `${owner.x} ${owner.y}`;
    const crops = byOwner.get(key) ?? [{ window: inputWindow(scenePlan, owner), targets: [] }];
    byOwner.set(key, crops);
    const fitting = crops.find(({ window }) => boxContains(toBox(window), needed));
    if (fitting) fitting.targets.push(target);
    else crops.push({ window: place(needed, tile), targets: [target] });
  }
  const used = [...byOwner.values()].flat().filter(({ targets }) => targets.length > 0);
  return used.map(({ window, targets }) => toCrop(window, targets)).concat(oversized);
}
