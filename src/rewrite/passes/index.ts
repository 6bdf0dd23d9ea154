import type { RewritePass } from "../pass.js";
import { freezeWeights } from "./freeze-weights.js";
import { moveResize } from "./move-resize.js";
import { pickClasses } from "./pick-classes.js";
import { takeBytes } from "./take-bytes.js";

/** In the order in which they run. Those that change the graph's inputs and outputs come last. */
export const PASSES: RewritePass[] = [freezeWeights, takeBytes, pickClasses, moveResize];
