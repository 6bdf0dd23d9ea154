// A detector outputs at most max_det rows for a tile. When all of them pass the threshold, objects may be missing.
import type { ModelProbe } from "../decoder.js";
import { isOneGrid, isPerAnchor } from "./grids.js";
import { type BoxLayout, countRows } from "./layout.js";

/** Fewer rows are one for each class, and more are anchors unless the graph has picked them. */
const TABLE_ROWS = { fewest: 5, most: 1000 };
/** The usual values of max_det, for a graph in which no such constant was found. */
const USUAL_LIMITS = [100, 200, 300, 500, 1000];

/** The length of a table that is the same for every tile, and the limits of one that grows with what is found. */
export function listRowLimits({ model, sample, tile }: ModelProbe, { box, label }: BoxLayout, hasNms: boolean) {
  const rows = countRows(sample, box);
  const areAnchors = rows > TABLE_ROWS.most || isPerAnchor(tile, rows) || isOneGrid(tile, rows);
  if (areAnchors && !label && !hasNms) return [];
  const declared = model.outputs.find(({ name }) => name === box.output)?.shape ?? [];
  // A table with a batch axis is nearly always padded to one length, whatever the graph declares.
  const isFixed = rows >= TABLE_ROWS.fewest && (sample[box.output].shape.length > 2 || declared[0] === rows);
  const limits = model.outputs.flatMap(({ rowLimits = [] }) => rowLimits);
  return [...new Set([...(isFixed ? [rows] : []), ...(limits.length > 0 ? limits : USUAL_LIMITS)])];
}

/** Takes each tile's count of rows and of confident ones, and then gives a warning if a table was full. */
export function watchTables(rowLimits: number[] = []) {
  let longest = 0;
  let full = false;
  return {
    add(rows: number, confident: number): void {
      if (rows > longest) [longest, full] = [rows, false];
      full ||= confident === longest;
    },
    warning(): string | undefined {
      if (!full || !rowLimits.includes(longest)) return undefined;
      const found = `In some tiles all ${longest} rows of the detector's table pass the threshold, so objects may be missing.`;
      return `${found} Export it with room for more (max_det), or show it less ground in a tile with a finer --resolution.`;
    },
  };
}
