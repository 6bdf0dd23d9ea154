import type { Size } from "../../geo/grid.js";

/** The strides of the feature maps that YOLO detectors predict from. */
const PYRAMIDS = [
  [8, 16, 32],
  [8, 16, 32, 64],
  [4, 8, 16, 32],
  [16, 32],
];

const countCells = ({ width, height }: Size, stride: number) => Math.ceil(width / stride) * Math.ceil(height / stride);

/** The strides whose grids have this many cells in all. */
export function findStrides(tile: Size, cells: number): number[] | undefined {
  return PYRAMIDS.find((strides) => strides.reduce((sum, stride) => sum + countCells(tile, stride), 0) === cells);
}

/** Whether a table has a row for each cell of such grids, or for each of three anchors in it. */
export function isPerAnchor(tile: Size, rows: number): boolean {
  return [rows, rows / 3].some((cells) => findStrides(tile, cells));
}

/** Whether a table has a row for each cell of just one of those grids. */
export function isOneGrid(tile: Size, rows: number): boolean {
  return PYRAMIDS.flat().some((stride) => countCells(tile, stride) === rows);
}

/** The cell that a row belongs to. Rows run through each grid in turn, line by line. */
export function locateCell(tile: Size, strides: number[], row: number): { x: number; y: number; stride: number } {
  let level = 0;
  let index = row;
  while (level < strides.length - 1 && index >= countCells(tile, strides[level]))
    index -= countCells(tile, strides[level++]);
  const across = Math.ceil(tile.width / strides[level]);
  return { x: index % across, y: Math.floor(index / across), stride: strides[level] };
}
