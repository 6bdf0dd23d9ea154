import type { Size, Window } from "../../geo/grid.js";
import type { Shape } from "../../vector/shape.js";
import type { Stitcher } from "../decoder.js";
import { type PixelBox, toPixelBox } from "./boxes.js";
import type { TileDetection } from "./clip-to-tile.js";
import { type DetectionGroup, matchGroups } from "./match.js";
import { mergeGroup } from "./merge.js";
import { splitNeighbours } from "./neighbours.js";

export interface ObjectPieces {
  shapes: Shape[];
  /** Groups that tiles of other ranges may have detected too. */
  open: DetectionGroup[];
}

export interface StitchSettings {
  scene: Size;
  /** The halo: how far past the pixels that it owns a tile's detections are compared. */
  reach: number;
  /** Whether two detections of one tile stay two objects, however they are matched. */
  keepNeighbours?: boolean;
}

/** Merges the groups that lie wholly inside `safe`, which no later tile overlaps. */
function closeGroups(
  groups: DetectionGroup[],
  safe: PixelBox,
  { scene, keepNeighbours }: StitchSettings,
): ObjectPieces {
  const inside = ({ left, top, right, bottom }: PixelBox) =>
    left >= safe.left && top >= safe.top && right <= safe.right && bottom <= safe.bottom;
  const pieces: ObjectPieces = { shapes: [], open: [] };
  for (const group of groups) {
    if (!group.every(inside)) pieces.open.push(group);
    else
      for (const part of keepNeighbours ? splitNeighbours(group) : [group])
        pieces.shapes.push(...mergeGroup(part, scene));
  }
  return pieces;
}

/** The part of a window that no tile of the rest of the scene overlaps. */
function findInterior(window: Window, { scene, reach }: StitchSettings): PixelBox {
  const { left, top, right, bottom } = toPixelBox(window);
  return {
    left: left > 0 ? left + reach : 0,
    top: top > 0 ? top + reach : 0,
    right: right < scene.width ? right - reach : right,
    bottom: bottom < scene.height ? bottom - reach : bottom,
  };
}

export function stitchRange(detections: TileDetection[], window: Window, settings: StitchSettings): ObjectPieces {
  const groups = matchGroups(
    detections.map((detection) => [detection]),
    () => true,
  );
  return closeGroups(groups, findInterior(window, settings), settings);
}

/**
 * Stitches the groups that ranges left open, a row of ranges at a time, so that memory follows the scene's width.
 * `overhang` is how far a shape may stick out of its tile.
 */
export function stitchScene(settings: StitchSettings, overhang: number): Stitcher<ObjectPieces> {
  const { scene, reach } = settings;
  let held: DetectionGroup[] = [];
  /** The rows above this have been matched. */
  let matchedTo = 0;
  let highest = Infinity;

  function matchAbove(row: number): Shape[] {
    const groups = matchGroups(held, ({ bottom }) => bottom > matchedTo - reach);
    const { shapes, open } = closeGroups(
      groups,
      findInterior({ x: 0, y: 0, width: scene.width, height: row }, settings),
      settings,
    );
    held = open;
    matchedTo = row;
    highest = open.flat().reduce((least, { top }) => Math.min(least, top), Infinity);
    return shapes;
  }

  return {
    add({ shapes, open }, window) {
      const earlier = window.y > matchedTo ? matchAbove(window.y) : [];
      for (const group of open) held.push(group);
      return earlier.concat(shapes);
    },
    settled: () => Math.min(highest, matchedTo - reach) - overhang,
    finish: () => matchAbove(scene.height),
  };
}
