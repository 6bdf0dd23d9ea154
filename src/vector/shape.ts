import type { Size } from "../geo/grid.js";

/** x0, y0, x1, y1 and so on. A ring does not repeat its first point. */
export type Path = Float64Array;

/** What is known of a shape besides its place. */
export interface Traits {
  classValue?: number;
  score?: number;
  /** The best class scores, best first. */
  scores?: [classValue: number, score: number][];
  embedding?: number[];
}

/** A result in the pixels of its scene's output grid. */
export interface Shape extends Traits {
  kind: "polygon" | "line" | "point";
  /** A polygon's parts each hold an outer ring and then its holes, wound either way. A line or point has one path. */
  parts: Path[][];
}

/** Whether a polygon is a lone ring with four corners. */
export const isBox = ({ parts }: Shape): boolean =>
  parts.length === 1 && parts[0].length === 1 && parts[0][0].length === 8;

/** The pixels that shapes are measured in. */
export interface Frame extends Size {
  /** The ground size of a pixel, along each axis. */
  metres: [x: number, y: number];
  /** Where the imagery ends, which may be inside the last column and row. */
  extent?: Size;
}

/** Shapes on their way through a scene. No shape that is still to come reaches above the row `settled`. */
export interface Flow {
  shapes: Shape[];
  settled: number;
}

/** One step of polishing. It may hold shapes back, until `settled` is Infinity at the latest. */
export type Step = (flow: Flow) => Flow;

/** Grown outlines lie on a lattice with this many steps to a pixel. */
export const SUBPIXELS = 16;
