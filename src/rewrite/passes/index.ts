import type { RewritePass } from "../pass.js";
import { freezeWeights } from "./freeze-weights.js";

/** In the order in which they run. */
export const PASSES: RewritePass[] = [freezeWeights];
