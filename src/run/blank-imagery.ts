/** Warns of imagery that is all nodata, whose empty result would look like one where nothing was found. */
import { describeUnused } from "../imagery/warnings.js";
import type { Block, Plan } from "../plan/plan.js";
import { listSceneArguments } from "../plan/unused-imagery.js";
import type { BlockResult } from "./block.js";

const WHY = "All that was read there is nodata, transparent or masked. Check the imagery, --nodata and --mask.";
const OR_BAND = " A file of --band must have values there too.";

export function trackBlankImagery({ scenes: layouts }: Plan) {
  const scenes = layouts.map(({ scene }) => scene);
  // Scenes that earlier ones hide were checked before the run.
  const hasPixels = scenes.map(({ layers }) => layers.some(({ hiddenBy }) => hiddenBy));
  return {
    add(block: Block, { tiles, ranges }: BlockResult): void {
      const decoded = ranges.map((patch) => Object.keys(patch).length > 0);
      // A tile whose outputs are all NaN leaves its range empty.
      for (const [i, { scene }] of block.entries())
        hasPixels[scene] ||= decoded[i] || (tiles > 0 && !decoded.includes(true));
    },
    /** A warning that names the arguments none of whose scenes had a pixel. */
    listWarnings(): string[] {
      if (hasPixels.every(Boolean)) return [];
      const withPixels = listSceneArguments(scenes.filter((_, i) => hasPixels[i]));
      const blank = [...listSceneArguments(scenes)].filter((argument) => !withPixels.has(argument));
      const hasBandFile = scenes[0].layers.some(({ date }) => date === undefined);
      return blank.length > 0 ? [describeUnused(blank, hasBandFile ? WHY + OR_BAND : WHY)] : [];
    },
  };
}
