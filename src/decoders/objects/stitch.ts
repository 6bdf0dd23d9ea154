import type { Size, Window } from "../../geo/grid.js";
import { type PixelBox, toPixelBox } from "../../geometry/pixel-box.js";
import type { Shape } from "../../vector/shape.js";
import type { Stitcher } from "../decoder.js";
import type { TileDetection } from "./clip-to-tile.js";
import { type DetectionGroup, matchGroups, splitNeighbours } from "./match.js";
import { mergeGroup } from "./merge.js";
import { SEAM_MARGIN } from "./seam.js";

export interface ObjectPieces {
  shapes: Shape[];
  /** Groups that tiles of other ranges may have detected too. */
  open: DetectionGroup[];
}

interface StitchSettings {
  scene: Size;
  /** How far, at most, a tile extends past the pixels that it owns. */
  halo: number;
  /** Whether two detections of one tile stay two objects, however they are matched. */
  keepNeighbours?: boolean;
}

/** Tiles with no halo still share a seam. */
const measureReach = ({ halo }: StitchSettings) => Math.max(halo, SEAM_MARGIN + 1);

/** Merges the groups that lie wholly in the part of `window` that no tile of the rest of the scene overlaps. */
function closeGroups(groups: DetectionGroup[], window: Window, settings: StitchSettings): ObjectPieces {
  const { scene, keepNeighbours } = settings;
  const [box, reach] = [toPixelBox(window), measureReach(settings)];
  const minX = box.left > 0 ? box.left + reach : 0;
  const minY = box.top > 0 ? box.top + reach : 0;
  const maxX = box.right < scene.width ? box.right - reach : box.right;
  const maxY = box.bottom < scene.height ? box.bottom - reach : box.bottom;
  const inside = ({ left, top, right, bottom }: PixelBox) =>
    left >= minX && top >= minY && right <= maxX && bottom <= maxY;
  const pieces: ObjectPieces = { shapes: [], open: [] };
  for (const group of groups) {
    if (!group.every(inside)) pieces.open.push(group);
    else if (keepNeighbours) for (const part of splitNeighbours(group)) pieces.shapes.push(...mergeGroup(part, scene));
    else pieces.shapes.push(...mergeGroup(group, scene));
  }
  return pieces;
}

export function stitchRange(detections: TileDetection[], window: Window, settings: StitchSettings): ObjectPieces {
  const groups = matchGroups(detections.map((detection) => [detection]));
  return closeGroups(groups, window, settings);
}

/**
 * Stitches the groups that ranges left open, a row of ranges at a time, so that memory follows the scene's width.
 * `overhang` is how far a shape may stick out of its tile.
 */
export function stitchScene(settings: StitchSettings, overhang: number): Stitcher<ObjectPieces> {
  const { scene } = settings;
  const reach = measureReach(settings);
  let held: DetectionGroup[] = [];
  /** The rows above this have been matched. */
  let matchedTo = 0;
  let highest = Infinity;

  function matchAbove(row: number): Shape[] {
    const groups = matchGroups(held, matchedTo - reach);
    const { shapes, open } = closeGroups(groups, { x: 0, y: 0, width: scene.width, height: row }, settings);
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
