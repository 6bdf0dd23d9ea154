// The interior of a feature map is the part that its tile's edges cannot affect. There it has the values that it would
// have in any larger tile, whose origin differs by a multiple of the network's stride.
import type { FreeLength, Length } from "../shapes/length.js";

/** Along one axis: from the index `first`, up to but not including `end` plus the free part of the axis's length. */
export interface Interior {
  first: number;
  end: number;
}

/** The height or the width of a feature map. */
export interface SpatialAxis {
  index: number;
  length: FreeLength;
}

/** A tensor that is computed from the image, and still has the image's two axes. */
export interface FeatureMap {
  dims: Length[];
  /** Its height, and then its width. */
  axes: (SpatialAxis & Interior)[];
}

/** Undefined unless exactly one axis follows the tile's height, and a later one its width. */
export function findSpatialAxes(dims: Length[] = []): SpatialAxis[] | undefined {
  const axes = dims.flatMap((length, index) =>
    typeof length === "object" && length.axis !== "batch" && length.scale > 0 ? { index, length } : [],
  );
  return axes.map(({ length }) => length.axis).join() === "height,width" ? axes : undefined;
}

/** Of outputs that each read `span` inputs, `stride` apart, after so much padding. */
export function slideWindow({ first, end }: Interior, span: number, stride: number, padding: number): Interior {
  return { first: Math.ceil((first + padding) / stride), end: Math.floor((end + padding - span) / stride) + 1 };
}

/** Of outputs to which each input adds `span` values, `stride` apart, of which the first few are cropped. */
export function spreadWindow({ first, end }: Interior, span: number, stride: number, cropped: number): Interior {
  return { first: (first - 1) * stride + span - cropped, end: end * stride - cropped };
}

export const shift = ({ first, end }: Interior, by: number): Interior => ({ first: first + by, end: end + by });

export function intersectInteriors(interiors: Interior[]): Interior {
  return interiors.reduce((a, b) => ({ first: Math.max(a.first, b.first), end: Math.min(a.end, b.end) }));
}
