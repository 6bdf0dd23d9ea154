// Zonal means: a range's raster, averaged under each of --features.
import { free } from "../base/memory.js";
import { intersect, type Window } from "../geo/grid.js";
import { rasterize } from "../geometry/rasterize.js";
import { toPath } from "../vector/aoi/plain-paths.js";
import { coverBox, type PooledTarget } from "../vector/given/target.js";
import type { Answer, AnswerPlan } from "./answers.js";
import type { RangeDecoder, RasterData } from "./decoder.js";

/** Adds one pixel of the raster to the sums, and says whether it was valid. */
type AddPixel = (pixel: number, sums: number[]) => boolean;

/** The same decoder, giving answers in place of its raster. A crop is one pixel of that, and brings its own targets. */
export function poolUnderTargets(
  decoder: RangeDecoder<unknown>,
  plan: AnswerPlan,
  window: Window,
  given: PooledTarget[] = [],
): RangeDecoder<Answer[]> {
  const targets = [...given];
  return {
    add(tile, outputs) {
      for (const { feature, box, share } of tile.crop?.targets ?? [])
        targets.push({ feature, box, points: [tile.own.x, tile.own.y], size: 1 / share });
      return decoder.add(tile, outputs);
    },
    finish() {
      const { raster, probabilities: data = raster } = decoder.finish();
      if (!data) return {};
      const add = plan.kind === "labels" ? createLabelCounter(plan, data) : createBandAdder(plan, data);
      const pieces = targets.flatMap((target) => pool(target, window, plan.length, add) ?? []);
      free(data);
      return { pieces };
    },
  };
}

function createBandAdder({ length }: AnswerPlan, data: RasterData): AddPixel {
  return (pixel, sums) => {
    const first = pixel * length;
    for (let band = 0; band < length; band++) if (Number.isNaN(data[first + band])) return false;
    for (let band = 0; band < length; band++) sums[band] += data[first + band];
    return true;
  };
}

function createLabelCounter({ classes }: AnswerPlan, data: RasterData): AddPixel {
  const positions = new Map(classes.map(({ value }, position) => [value, position]));
  return (pixel, sums) => {
    const position = positions.get(data[pixel]);
    if (position !== undefined) sums[position]++;
    return position !== undefined;
  };
}

/** Undefined when the target has no valid pixel in the window. */
function pool(target: PooledTarget, window: Window, length: number, add: AddPixel): Answer | undefined {
  const { feature, box, rings, points = [], size } = target;
  const sums = new Array<number>(length).fill(0);
  let count = 0;
  function addAt(x: number, y: number): void {
    if (add((y - window.y) * window.width + x - window.x, sums)) count++;
  }

  const part = rings && intersect(coverBox(box), window);
  if (rings && part) {
    const inside = rasterize(rings.map(toPath), part);
    for (let y = 0, at = 0; y < part.height; y++) {
      for (let x = 0; x < part.width; x++) if (inside[at++]) addAt(part.x + x, part.y + y);
    }
  }
  for (let i = 0; i < points.length; i += 2) {
    const [x, y] = [Math.floor(points[i]), Math.floor(points[i + 1])];
    if (x >= window.x && y >= window.y && x < window.x + window.width && y < window.y + window.height) addAt(x, y);
  }
  return count > 0 ? { feature, share: count / size, values: sums.map((sum) => sum / count) } : undefined;
}
