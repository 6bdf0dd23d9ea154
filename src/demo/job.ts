import type { Options } from "../options.js";
import type { PageModel } from "./inputs/choose-model.js";
import type { FileOrUrl } from "./inputs/entry.js";
import type { OpenModel } from "./models/open.js";

/** All that a run needs, checked by planning it. */
export interface PageJob {
  /** Equal for jobs that give the same results, on whatever hardware. */
  key: string;
  given: PageModel;
  model: OpenModel;
  imagery: FileOrUrl[];
  imageryNames: string[];
  options: Options;
  /** From an estimate or the last run. */
  tilesPerSecond?: number;
}
