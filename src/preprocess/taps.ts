// The weights of OpenCV's `resize` on floats, which is what MLM's `resize_type` refers to.
import { memoize } from "../base/memoize.js";
import { clamp } from "../base/numbers.js";
import type { Window } from "../geo/grid.js";
import type { Interpolation } from "../model/model.js";

/** How one axis of a target lies on its source: `source = offset + scale * target`, at pixel edges. */
export interface AxisMapping {
  scale: number;
  offset: number;
  /** The source's length. Taps past its ends repeat the end pixel. */
  size: number;
  /** Set when the source is only a part of its image, and starts at this pixel of it. */
  origin?: number;
  /** `area-enlarged` is what OpenCV's `area` becomes when either axis is enlarged. */
  method: Interpolation | "area-enlarged";
}

/** Which source pixels make each of a run of target pixels. */
export interface Taps {
  /** The span of the source that is used. */
  start: number;
  length: number;
  /** Taps for each target pixel. */
  count: number;
  /** Counted from `start`. */
  indices: Int32Array;
  weights: Float32Array;
  /** The pixel that says whether each target pixel is missing, counted from `start`; -1 off the source. */
  nearest: Int32Array;
  /** Whether each target pixel is the plain mean of the next `count` source pixels. */
  isBox: boolean;
}

/** Absorbs the rounding of transforms, so that a pixel edge that should be whole is. */
const EPSILON = 1e-7;

function cubic(distance: number): number {
  const a = -0.75;
  const x = Math.abs(distance);
  return x <= 1 ? ((a + 2) * x - (a + 3)) * x * x + 1 : ((a * x - 5 * a) * x + 8 * a) * x - 4 * a;
}

const sinc = (x: number) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

interface ResampleFilter {
  count(scale: number): number;
  /** The first source pixel of the target pixel that starts at `edge`. */
  first(edge: number, scale: number): number;
  weight(pixel: number, edge: number, scale: number): number;
}

function centred(radius: number, shape: (distance: number) => number): ResampleFilter {
  return {
    count: () => 2 * radius,
    first: (edge, scale) => Math.floor(edge + scale / 2 - 0.5) - radius + 1,
    weight: (pixel, edge, scale) => shape(pixel - (edge + scale / 2 - 0.5)),
  };
}

const underEdge = (edge: number) => Math.floor(edge + EPSILON);

const FILTERS: Record<AxisMapping["method"], ResampleFilter> = {
  nearest: { count: () => 1, first: underEdge, weight: () => 1 },
  linear: centred(1, (distance) => 1 - Math.abs(distance)),
  cubic: centred(2, cubic),
  lanczos4: centred(4, (distance) => sinc(distance) * sinc(distance / 4)),
  area: {
    count: (scale) => Math.ceil(scale) + 1,
    first: underEdge,
    weight: (pixel, edge, scale) => Math.max(0, Math.min(pixel + 1, edge + scale) - Math.max(pixel, edge)),
  },
  "area-enlarged": {
    count: () => 2,
    first: underEdge,
    weight(pixel, edge, scale) {
      const past = 1 - (underEdge(edge) + 1 - edge) / scale;
      const second = Math.max(0, past) % 1;
      return pixel === underEdge(edge) ? 1 - second : second;
    },
  },
};

/** Every strip of a block has the same columns, every chip of a folder the same rows too, and crops have few sizes. */
const recent = new Map<string, Taps>();
const RECENT_TAPS = 256;

/** The taps of `length` target pixels from `from`. Their arrays are padded to whole vectors of four pixels. */
export function getTaps(mapping: AxisMapping, from: number, length: number): Taps {
  if (recent.size > RECENT_TAPS) recent.clear();
  const { scale, offset, size, method } = mapping;
  return memoize(recent, `${scale} ${offset} ${size} ${method} ${from} ${length}`, () =>
    makeTaps(mapping, from, length),
  );
}

/** The mapping onto only the source pixels under a target of `length`, as if they had been cut out first. */
export function cropMapping({ scale, offset, size, method }: AxisMapping, length: number): AxisMapping {
  const origin = clamp(underEdge(offset), 0, size - 1);
  const end = clamp(Math.ceil(offset + scale * length - EPSILON), origin + 1, size);
  // Without the transforms' last digits, crops of one size have the same taps.
  return { scale: Math.round(scale * 2 ** 36) / 2 ** 36, offset: offset - origin, size: end - origin, method, origin };
}

/** The source pixels that the taps of two axes use, on the whole image. */
export function locateTaps(mapping: Record<"x" | "y", AxisMapping>, x: Taps, y: Taps): Window {
  return {
    x: x.start + (mapping.x.origin ?? 0),
    y: y.start + (mapping.y.origin ?? 0),
    width: x.length,
    height: y.length,
  };
}

/**
 * The step by which OpenCV finds nearest pixels, where a whole source becomes a whole target. It is the inverse of an
 * inverse, whose rounding can fall just short of a pixel's edge, and models were trained on the pixel that it picks.
 */
function nearestStep({ scale, offset, size, method }: AxisMapping): number | undefined {
  const length = Math.round(size / scale);
  const isWhole = Math.abs(offset) < EPSILON && Math.abs(length * scale - size) < EPSILON;
  return method === "nearest" && isWhole ? 1 / (length / size) : undefined;
}

function makeTaps(mapping: AxisMapping, from: number, length: number): Taps {
  const { scale, offset, size, method } = mapping;
  const aligned = Number.isInteger(scale) && Number.isInteger(offset);
  const filter = FILTERS[aligned && scale === 1 ? "nearest" : method];
  const isArea = filter === FILTERS.area;
  const count = isArea ? Math.min(size, aligned ? scale : filter.count(scale)) : filter.count(scale);
  const clampPixel = (pixel: number) => Math.min(Math.max(pixel, 0), size - 1);
  const findEdge = (i: number) => offset + (from + i) * scale;
  const step = nearestStep(mapping);
  const findFirst = (i: number) =>
    step ? Math.floor((from + i) * step) : Math.max(isArea ? 0 : -Infinity, filter.first(findEdge(i), scale));
  const start = clampPixel(findFirst(0));
  const end = clampPixel(findFirst(length - 1) + count - 1) + 1;

  const slots = Math.ceil(length / 4) * 4 * count;
  const indices = new Int32Array(slots);
  const weights = new Float32Array(slots);
  const nearest = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const edge = findEdge(i);
    const first = findFirst(i);
    let sum = 0;
    let heaviest = i * count;
    for (let tap = 0, slot = i * count; tap < count; tap++, slot++) {
      const pixel = first + tap;
      // An area that overhangs the source is the mean of what there is.
      const outside = isArea && pixel !== clampPixel(pixel);
      indices[slot] = clampPixel(pixel) - start;
      weights[slot] = outside ? 0 : filter.weight(pixel, edge, scale);
      sum += weights[slot];
      if (weights[slot] > weights[heaviest]) heaviest = slot;
    }
    for (let slot = i * count; sum > 0 && slot < (i + 1) * count; slot++) weights[slot] /= sum;
    const centre = edge + scale / 2;
    const underCentre = isArea ? clampPixel(Math.floor(centre)) - start : indices[heaviest];
    nearest[i] = edge + scale > EPSILON && edge < size - EPSILON ? underCentre : -1;
  }
  const isBox = indices.every(
    (index, slot) => slot >= length * count || (index === slot && weights[slot] === 1 / count),
  );
  return { start, length: end - start, count, indices, weights, nearest, isBox };
}
