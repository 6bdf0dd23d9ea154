import type { Path } from "./shape.js";

/** A result on the ground, ready to write. Its coordinates stay in typed arrays until then. */
export interface Feature {
  /** With more than one part it is written as the Multi type. */
  kind: "polygon" | "line" | "point";
  /**
   * Longitude and latitude, wound as RFC 7946 asks, not yet rounded. A ring does not repeat its first point. Paths may
   * share a buffer with other features'.
   */
  parts: Path[][];
  /** The decimals that keep a hundredth of a pixel. */
  decimals: number;
  properties: Record<string, unknown>;
  /** Which polygon of the area of interest it lies in. */
  area?: number;
}
