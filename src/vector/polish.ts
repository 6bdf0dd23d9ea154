import type { Options } from "../options.js";
import type { Frame, Shape } from "./shape.js";

/** Takes a scene's shapes as they come. No shape that is still to come reaches above the row `settled`. */
export interface Polisher {
  add(shapes: Shape[], settled: number): Shape[];
  finish(): Shape[];
}

export function createPolisher(_options: Options, _frame: Frame, _shapes: "regions" | "objects" | "cells"): Polisher {
  return { add: (shapes) => shapes, finish: () => [] };
}
