import type { Size } from "../geo/grid.js";
import type { Path } from "../geometry/plane.js";

/** One of a pose model's points, with a confidence from 0 to 1 if the model gives one. */
export type Keypoint = [x: number, y: number, confidence?: number];

/** A result in the pixels of its scene's output grid. */
export interface Shape {
  kind: "polygon" | "line" | "point";
  /** A polygon's parts each hold a shell and then its holes, in any orientation. A line or point has one path. */
  parts: Path[][];
  classValue?: number;
  score?: number;
  /** They stay where the model put them, whatever is done to the outline. */
  keypoints?: Keypoint[];
  /** The values of its decoder's own columns, in their order, as they are to be written. */
  properties?: Record<string, unknown>;
}

/**
 * Whether shapes share their edges with all their neighbours, with those of their own class, or may overlap freely.
 * All but boxes, which are separate too, follow the edges of pixels.
 */
export type Outlines = "shared" | "shared-in-class" | "separate" | "boxes";

/** Whether a polygon is a lone ring with four corners. */
export const isBox = ({ parts }: Shape): boolean =>
  parts.length === 1 && parts[0].length === 1 && parts[0][0].length === 8;

/** The pixel grid that shapes' coordinates refer to. */
export interface PixelFrame extends Size {
  /** The GSD along each axis. */
  metres: [x: number, y: number];
  /** Where the imagery ends, which may be inside the last column and row. */
  extent?: Size;
}

/** Part of a scene's stream of shapes. `settled` is its watermark: no later shape reaches above that row. */
export interface ShapeBatch {
  shapes: Shape[];
  settled: number;
}

/** One step of post-processing. It may hold shapes back, until `settled` is Infinity at the latest. */
export type ShapeStep = (shapeBatch: ShapeBatch) => ShapeBatch;

/** Buffered outlines lie on a lattice with this many steps to a pixel. */
export const SUBPIXELS = 16;
