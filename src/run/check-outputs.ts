// Masks NaN in a model's outputs before they are decoded, and tracks their range.
import type { PlannedDecoder } from "../decoders/choose.js";
import type { DenseLayout, Tile } from "../decoders/decoder.js";
import { findHeldLayout, toPlane, toPlanes } from "../decoders/dense.js";
import { forEachOwnRow } from "../decoders/raster.js";
import { resizePlanes } from "../decoders/strips.js";
import { PICKS } from "../engine/graph-ends.js";
import type { Kernels } from "../engine/kernels.js";
import { finishResize } from "../engine/resize.js";
import type { Tensor, Tensors } from "../engine/tensor.js";
import { MISSING, PRESENT } from "../imagery/raster.js";

/** Floats go to the kernels in pieces that stay in the CPU cache. */
const PIECE = 8192;

export const NAN_WARNING =
  "The model gave NaN (not a number) for some of the imagery, which is left unmapped. Check the scaling " +
  "(--divide-by, --mean, --std) and --nodata; a model that overflows in half precision needs a float32 export.";

/** Its `range` is the minimum and maximum so far. */
export function createOutputChecker(decoder: PlannedDecoder, kernels: Kernels, warn: (message: string) => void) {
  const { dense, channel, nan } = decoder;
  const range = Float32Array.of(Infinity, -Infinity);

  /** Widens the range too. */
  function scanForNaN(values: Tensor["data"]): boolean {
    const rangeAt = kernels.put("range", range);
    const pieceAt = kernels.reserve("checked", 4 * PIECE);
    const floats = kernels.view(Float32Array, pieceAt, PIECE);
    let found = 0;
    for (let start = 0; start < values.length; start += PIECE) {
      const piece = values.subarray(start, start + PIECE);
      floats.set(piece);
      found |= kernels.call.widenRange(pieceAt, piece.length, rangeAt);
    }
    range.set(kernels.view(Float32Array, rangeAt, range.length));
    return found !== 0;
  }

  /** The planes that decide the result. */
  function selectPlanes(layout: DenseLayout, outputs: Tensors): Float32Array {
    return channel ? toPlane(layout, outputs, channel.index) : toPlanes(layout, outputs);
  }

  function listUsed(outputs: Tensors): Tensor["data"][] {
    if (PICKS.extremes in outputs) return [outputs[PICKS.extremes].data];
    if (dense) return [channel ? selectPlanes(findHeldLayout(dense, outputs), outputs) : outputs[dense.name].data];
    return Object.values(outputs).flatMap(({ data }) => (data instanceof Float32Array ? [data] : []));
  }

  /** The tile, with NaN pixels masked. Undefined when it is to be skipped. It may finish a Resize in `outputs`. */
  function check(tile: Tile, outputs: Tensors): Tile | undefined {
    const hasNaN = listUsed(outputs).some(scanForNaN);
    // Resizing spreads NaN, and makes more of it between infinities.
    if (dense && outputs[dense.name]?.resize && (hasNaN || !range.every(Number.isFinite))) {
      outputs[dense.name] = finishResize(outputs[dense.name]);
      return check(tile, outputs);
    }
    if (!hasNaN) return tile;
    if (!dense || nan === "skip") {
      warn(NAN_WARNING);
      return nan === "skip" ? undefined : tile;
    }
    const present = maskNaN(tile, findNaN(kernels, dense, selectPlanes(dense, outputs)));
    if (present) warn(NAN_WARNING);
    return present && nan === "mask" ? { ...tile, present } : tile;
  }

  return { check, range };
}

/** A plane of the tile's window that is NaN where any of these is, or where resizing would spread it to. */
function findNaN(kernels: Kernels, dense: DenseLayout, planes: Float32Array): Float32Array {
  const found = new Float32Array(dense.width * dense.height);
  for (let at = 0; at < planes.length; at++) if (Number.isNaN(planes[at])) found[at % found.length] = Number.NaN;
  return dense.resized ? resizePlanes(kernels, { ...dense, channels: 1 }, found) : found;
}

/** Undefined when all NaN lie where there is no imagery, or on another tile's pixels. */
function maskNaN(tile: Tile, plane: Float32Array): Uint8Array | undefined {
  const present = tile.present?.slice() ?? new Uint8Array(plane.length).fill(PRESENT);
  let masked = false;
  forEachOwnRow(tile, tile.window, (from) => {
    for (let at = from; at < from + tile.own.width; at++) {
      if (present[at] === MISSING || !Number.isNaN(plane[at])) continue;
      present[at] = MISSING;
      masked = true;
    }
  });
  return masked ? present : undefined;
}
