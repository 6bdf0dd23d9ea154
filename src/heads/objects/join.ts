import type { Size, Window } from "../../geo/grid.js";
import type { Shape } from "../../vector/shape.js";
import type { Joiner } from "../head.js";
import { type Box, windowBox } from "./boxes.js";
import { type Group, link } from "./link.js";
import { splitNeighbours } from "./neighbours.js";
import type { Sighting } from "./sighting.js";
import { unite } from "./unite.js";

export interface ObjectPieces {
  shapes: Shape[];
  /** Groups that tiles of other ranges may have detected too. */
  open: Group[];
}

export interface Joining {
  scene: Size;
  /** The halo: how far past the pixels that it owns a tile's detections are compared. */
  reach: number;
  /** Whether two detections of one tile stay two objects, however they are matched. */
  keepNeighbours?: boolean;
}

/** Merges the groups that lie wholly inside `safe`, which no later tile overlaps. */
function close(groups: Group[], safe: Box, { scene, keepNeighbours }: Joining): ObjectPieces {
  const inside = ({ left, top, right, bottom }: Box) =>
    left >= safe.left && top >= safe.top && right <= safe.right && bottom <= safe.bottom;
  const pieces: ObjectPieces = { shapes: [], open: [] };
  for (const group of groups) {
    if (!group.every(inside)) pieces.open.push(group);
    else
      for (const part of keepNeighbours ? splitNeighbours(group) : [group]) pieces.shapes.push(...unite(part, scene));
  }
  return pieces;
}

/** The part of a window that no tile of the rest of the scene overlaps. */
function unseenIn(window: Window, { scene, reach }: Joining): Box {
  const { left, top, right, bottom } = windowBox(window);
  return {
    left: left > 0 ? left + reach : 0,
    top: top > 0 ? top + reach : 0,
    right: right < scene.width ? right - reach : right,
    bottom: bottom < scene.height ? bottom - reach : bottom,
  };
}

export function joinPatch(sightings: Sighting[], window: Window, joining: Joining): ObjectPieces {
  const groups = link(
    sightings.map((sighting) => [sighting]),
    () => true,
  );
  return close(groups, unseenIn(window, joining), joining);
}

/**
 * Stitches the groups that ranges left open, a row of ranges at a time, so that memory follows the scene's width.
 * `overhang` is how far a shape may stick out of its tile.
 */
export function joinScene(joining: Joining, overhang: number): Joiner<ObjectPieces> {
  const { scene, reach } = joining;
  let held: Group[] = [];
  /** The rows above this have been matched. */
  let linkedTo = 0;
  let highest = Infinity;

  function linkAbove(row: number): Shape[] {
    const groups = link(held, ({ bottom }) => bottom > linkedTo - reach);
    const { shapes, open } = close(groups, unseenIn({ x: 0, y: 0, width: scene.width, height: row }, joining), joining);
    held = open;
    linkedTo = row;
    highest = open.flat().reduce((least, { top }) => Math.min(least, top), Infinity);
    return shapes;
  }

  return {
    add({ shapes, open }, window) {
      const earlier = window.y > linkedTo ? linkAbove(window.y) : [];
      for (const group of open) held.push(group);
      return earlier.concat(shapes);
    },
    settled: () => Math.min(highest, linkedTo - reach) - overhang,
    finish: () => linkAbove(scene.height),
  };
}
