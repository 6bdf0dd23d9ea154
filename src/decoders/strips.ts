// A tile's scores on the output grid, a strip of rows at a time, so that small scores are never enlarged whole.
import type { Kernels } from "../engine/kernels.js";
import { resizePart } from "../engine/resize.js";
import type { Tensors } from "../engine/tensor.js";
import { type Size, type Window, whole } from "../geo/grid.js";
import type { Activation } from "./activation.js";
import type { DenseLayout, Tile } from "./decoder.js";
import { findHeldLayout, toPlane, toPlanes } from "./dense.js";

/** As the kernels know them. */
export const ACTIVATION_CODES: Record<Activation | "shares", number> = { none: 0, sigmoid: 1, softmax: 2, shares: 3 };

/** A strip stays in the CPU cache, unless it would have so few rows that most work went into its edges. */
const STRIP_BYTES = 256 << 10;
const FEWEST_ROWS = 16;
const CACHE_LINE = 64;

/** Some rows of some planes, in the kernels' memory. */
export interface ScoreStrip {
  address: number;
  rowBytes: number;
  planeBytes: number;
  channels: number;
  /** Its first row, from the top of the part that was asked for. */
  y: number;
  height: number;
}

/** The pixels that a tile owns, counted from its own corner. */
export const findOwnPart = ({ window, own }: Tile): Window => ({ ...own, x: own.x - window.x, y: own.y - window.y });

/**
 * Copies an output to the kernels, and gives a function that yields a part of it: every channel, or `only` that one.
 * A strip is valid until the next. It may be written to only if the layout has `resized`.
 */
export function loadPlanes(kernels: Kernels, dense: DenseLayout, planes: Float32Array, part: Window) {
  const { resized } = dense;
  const source = { rowBytes: 4 * dense.width, planeBytes: 4 * dense.width * dense.height };
  const sourceAt = kernels.put("output", planes);

  function* resize(first: number, channels: number, size: Size): Generator<ScoreStrip> {
    const rowBytes = CACHE_LINE * Math.ceil((4 * part.width) / CACHE_LINE);
    const most = Math.max(FEWEST_ROWS, Math.floor(STRIP_BYTES / (channels * rowBytes)));
    // Planes that lie a power of two apart would evict each other from the cache.
    const planeBytes = Math.min(most, part.height) * rowBytes + CACHE_LINE;
    const address = kernels.reserve("resized scores", channels * planeBytes);
    const from = { ...dense, address: sourceAt + first * source.planeBytes, channels };
    for (let y = 0; y < part.height; y += most) {
      const height = Math.min(most, part.height - y);
      resizePart(kernels, from, size, { ...part, y: part.y + y, height }, { address, rowBytes, planeBytes });
      yield { address, rowBytes, planeBytes, channels, y, height };
    }
  }

  return function* (only?: number): Generator<ScoreStrip> {
    const [first, channels] = only === undefined ? [0, dense.channels] : [only, 1];
    if (!resized) {
      const address = sourceAt + first * source.planeBytes + part.y * source.rowBytes + 4 * part.x;
      yield { address, ...source, channels, y: 0, height: part.height };
    } else if (dense.votes && dense.channels > 1) {
      for (const strip of resize(0, dense.channels, resized)) {
        activateStrip(kernels, strip, "shares");
        yield { ...strip, address: strip.address + first * strip.planeBytes, channels };
      }
    } else yield* resize(first, channels, resized);
  };
}

export function activateStrip(kernels: Kernels, strip: ScoreStrip, activation: keyof typeof ACTIVATION_CODES): void {
  const { address, rowBytes, planeBytes, channels, height } = strip;
  kernels.call.activatePlanes(address, height * rowBytes, planeBytes, channels, ACTIVATION_CODES[activation]);
}

/** Copies a strip's rows of `width` pixels to their place among whole planes. */
export function copyStrip(kernels: Kernels, strip: ScoreStrip, width: number, planes: Float32Array): void {
  for (let channel = 0; channel < strip.channels; channel++) {
    for (let row = 0; row < strip.height; row++) {
      const address = strip.address + channel * strip.planeBytes + row * strip.rowBytes;
      const values = kernels.view(Float32Array, address, width);
      planes.set(values, (channel * planes.length) / strip.channels + (strip.y + row) * width);
    }
  }
}

/** Planes of the output's size, or `only` that one of them, at the size of a tile's result. */
export function resizePlanes(kernels: Kernels, dense: DenseLayout, planes: Float32Array, only?: number): Float32Array {
  const size = dense.resized ?? dense;
  const result = new Float32Array((only === undefined ? dense.channels : 1) * size.width * size.height);
  for (const strip of loadPlanes(kernels, dense, planes, whole(size))(only))
    copyStrip(kernels, strip, size.width, result);
  return result;
}

/** One channel's values, from 0, with one for each pixel of the tile's `window`. */
export function readChannel(kernels: Kernels, planned: DenseLayout, outputs: Tensors, channel: number): Float32Array {
  const dense = findHeldLayout(planned, outputs);
  return dense.resized
    ? resizePlanes(kernels, dense, toPlanes(dense, outputs), channel)
    : toPlane(dense, outputs, channel);
}
