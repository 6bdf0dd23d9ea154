/** Whether a file that others cover is visible through their nodata. Only their pixels can tell. */

import { intersect, listCells, type Window } from "../../geo/grid.js";
import { withFiles } from "../layers.js";
import { type Pixels, PRESENT } from "../raster.js";
import type { Layer, LayerFile, LayerReader } from "../scene.js";

const CELL = { width: 512, height: 512 };

/** A part of a layer's file, and the layer's earlier files that intersect it. */
export interface CoveredFile {
  layer: Layer;
  file: LayerFile;
  window: Window;
  earlier: LayerFile[];
}

/** Reads at most `maxCells` cells, spread evenly. It is "unseen" when those show nothing, and there are more. */
export async function probeVisibility(
  reader: LayerReader,
  { layer, file, window, earlier }: CoveredFile,
  maxCells: number,
): Promise<"shows" | "hidden" | "unseen"> {
  const cells = listCells(window, CELL);
  const count = Math.min(cells.length, maxCells);
  // The file's own layer is occluded by earlier scenes, as it is in the run.
  const own = withFiles(layer, [file]);
  const above = { ...withFiles(layer, earlier), hiddenBy: undefined };
  for (let i = 0; i < count; i++) {
    const [column, row] = cells[Math.floor(((i + 0.5) * cells.length) / count)];
    const part = intersect({ ...CELL, x: column * CELL.width, y: row * CELL.height }, window) as Window;
    const cover = await reader.read(above, 0, part);
    if (cover && !cover.mask) continue;
    const pixels = await reader.read(own, 0, part);
    for (let at = 0; pixels && at < part.width * part.height; at++) {
      if (isPresent(pixels, at) && !(cover && isPresent(cover, at))) return "shows";
    }
  }
  return count < cells.length ? "unseen" : "hidden";
}

const isPresent = ({ mask }: Pixels, at: number) => !mask || mask[at] === PRESENT;
