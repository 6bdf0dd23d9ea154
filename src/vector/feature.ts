import type { Path } from "../geometry/plane.js";
import type { Class } from "../model/model.js";

/** A georeferenced result, ready to write. Its coordinates stay in typed arrays until then. */
export interface Feature {
  /** With more than one part it is written as the Multi type, and with none as a null geometry. */
  kind: "polygon" | "line" | "point";
  /**
   * Longitude and latitude, wound as RFC 7946 asks, not yet rounded. A ring does not repeat its first point. Paths may
   * share a buffer with other features'.
   */
  parts: Path[][];
  /** The decimals that keep a hundredth of a pixel. */
  decimals: number;
  properties: Record<string, unknown>;
  /** The index of its zone in the AOI. */
  zone?: number;
}

/** A property that features carry. `numbers` is a list of them, and `json` any other list or object. Dates are ISO 8601 text. */
export interface Column {
  name: string;
  type: "string" | "integer" | "number" | "boolean" | "date" | "datetime" | "numbers" | "json";
}

/** The part of a region or cell in one zone. Its `area_m2` is that part's. */
export interface ZoneOverlap {
  zone?: number;
  properties: Feature["properties"];
}

/**
 * A coordinate as a whole number of steps, with `scale` steps to a degree. It is never -0. Math.round takes three
 * times as long, since it compiles to a branch that is mispredicted half of the time.
 */
export function toSteps(value: number, scale: number): number {
  return Math.floor(value * scale + 0.5);
}

/** Ten to the power of each number of decimals. */
export const SCALES = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The value that every format stores for a coordinate. */
export function roundCoordinate(value: number, decimals: number): number {
  return toSteps(value, SCALES[decimals]) / SCALES[decimals];
}

/** Two decimals, or more where a size would otherwise have fewer than five digits. */
export function roundSize(size: number): number {
  let scale = 100;
  while (size * scale < 1e4 && scale < 1e9) scale *= 10;
  return Math.round(size * scale) / scale;
}

export const roundScore = (score: number): number => Math.round(score * 1e4) / 1e4;

export function createClassNamer(classes: Class[]): (value: number) => string {
  const names = new Map(classes.map(({ value, name }) => [value, name]));
  return (value) => names.get(value) ?? `class_${value}`;
}
