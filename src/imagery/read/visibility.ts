/** Whether a file that others cover is visible through their nodata. Only their pixels can tell. */
import { intersect, listCells, type Window } from "../../geo/grid.js";
import type { Io } from "../../io/io.js";
import { withFiles } from "../layers.js";
import { type Pixels, PRESENT } from "../raster.js";
import type { Layer, LayerFile, LayerReader } from "../scene.js";
import { createReader } from "./reader.js";

const CELL = { width: 512, height: 512 };
/** How many cells are read in all. Files past this budget are assumed to be visible. */
const MAX_CELLS = 64;

/** A part of a layer's file, and the layer's earlier files that intersect it. */
export interface CoveredFile {
  layer: Layer;
  file: LayerFile;
  window: Window;
  earlier: LayerFile[];
}

/** `isSampled` says that some pixels went unread, which might have shown a file. */
export async function findHiddenFiles<T extends CoveredFile>(files: T[], io: Io) {
  const reader = createReader(io);
  const probed = files.slice(0, MAX_CELLS);
  const hidden = new Set<T>();
  let isSampled = probed.length < files.length;
  try {
    for (const file of probed) {
      const cells = listCells(file.window, CELL);
      const count = Math.min(cells.length, Math.floor(MAX_CELLS / probed.length));
      const spread = Array.from({ length: count }, (_, i) => cells[Math.floor(((i + 0.5) * cells.length) / count)]);
      if (await isVisible(file, spread, reader)) continue;
      hidden.add(file);
      isSampled ||= count < cells.length;
    }
  } finally {
    await reader.close();
  }
  return { hidden, isSampled };
}

async function isVisible({ layer, file, window, earlier }: CoveredFile, cells: number[][], reader: LayerReader) {
  // The file's own layer is occluded by earlier scenes, as it is in the run.
  const own = withFiles(layer, [file]);
  const above = { ...withFiles(layer, earlier), hiddenBy: undefined };
  for (const [column, row] of cells) {
    const part = intersect({ ...CELL, x: column * CELL.width, y: row * CELL.height }, window) as Window;
    const cover = await reader.read(above, 0, part);
    if (cover && !cover.mask) continue;
    const pixels = await reader.read(own, 0, part);
    for (let at = 0; pixels && at < part.width * part.height; at++) {
      if (isPresent(pixels, at) && !(cover && isPresent(cover, at))) return true;
    }
  }
  return false;
}

const isPresent = ({ mask }: Pixels, at: number) => !mask || mask[at] === PRESENT;
