import type { RewritePass } from "../pass.js";
import { foldUpsampling } from "./fold-upsampling.js";
import { freezeWeights } from "./freeze-weights.js";
import { mixBeforeResize } from "./mix-before-resize.js";
import { movePixels } from "./move-pixels.js";
import { moveResize } from "./move-resize.js";
import { pickClasses } from "./pick-classes.js";
import { takeBytes } from "./take-bytes.js";
import { useWinograd } from "./winograd.js";

/** In the order in which they run. No shape is known past the work of the last two. */
export const PASSES: RewritePass[] = [
  freezeWeights,
  mixBeforeResize,
  foldUpsampling,
  takeBytes,
  pickClasses,
  moveResize,
  useWinograd,
  movePixels,
];
