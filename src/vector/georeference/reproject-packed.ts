// Reprojects a whole batch of polygonized regions in the kernels, which is several times as fast as shape by shape.
import { createKernels, type Kernels } from "../../engine/kernels.js";
import { CELL, type CellFitter } from "../../geo/approx-transformer.js";
import type { Path } from "../../geometry/plane.js";
import { type PackedShapes, unpackParts } from "../packed-shapes.js";
import type { Reprojector } from "./reproject.js";

/** The table of cells, as native-kernels/reproject.ts reads it. */
const SLOTS_ACROSS = 16;
const SLOT_NUMBERS = 20;
const TABLE_NUMBERS = SLOTS_ACROSS ** 2 * SLOT_NUMBERS;
/** The kernels' memory never shrinks, so a huge region is kept out of it. */
const MAX_BYTES = 8 << 20;

let shared: Kernels | undefined;

/** Puts each cell in the table when a point needs it. False if one has no polynomial. */
export function transformPoints(kernels: Kernels, fitCell: CellFitter, source: number, count: number, target: number) {
  const slotsAt = kernels.reserve("cells", 8 * TABLE_NUMBERS);
  const slots = kernels.view(Float64Array, slotsAt, TABLE_NUMBERS).fill(Number.NaN);
  const points = kernels.view(Float64Array, source, 2 * count);
  const transformFrom = (first: number) => kernels.call.transformPoints(source, first, count, CELL, slotsAt, target);
  for (let point = transformFrom(0); point < count; point = transformFrom(point)) {
    const [column, row] = [Math.floor(points[2 * point] / CELL), Math.floor(points[2 * point + 1] / CELL)];
    const terms = fitCell(column, row);
    if (!terms) return false;
    const slot = ((row & (SLOTS_ACROSS - 1)) * SLOTS_ACROSS + (column & (SLOTS_ACROSS - 1))) * SLOT_NUMBERS;
    slots.set([column, row], slot);
    for (let term = 0; term < 9; term++) slots.set([terms[term], terms[9 + term]], slot + 2 + 2 * term);
  }
  return true;
}

/** What `reprojectParts` would give for each shape, or undefined for one that must be left to it. */
export function reprojectPacked(reprojector: Reprojector, shapes: PackedShapes): (Path[][] | undefined)[] {
  const { layout, points, values, others } = shapes;
  const { polar, fitCell, straightLength, slack } = reprojector;
  if (polar || points.byteLength > MAX_BYTES) return [];
  shared ??= createKernels();
  const { call, put, reserve, view } = shared;
  const count = values.length / 2;
  const [pixels, degrees] = [put("pixels", points), reserve("degrees", points.byteLength)];
  if (!transformPoints(shared, fitCell, pixels, points.length / 2, degrees)) return [];
  const flags = reserve("flags", count);
  call.orientPolygons(put("layout", layout), count, pixels, degrees, straightLength, slack, flags);
  const isDone = view(Uint8Array, flags, count);
  const all = unpackParts(layout, view(Float64Array, degrees, points.length).slice());
  return all.map((parts, index) => (isDone[index] && !others.has(index) ? parts : undefined));
}
