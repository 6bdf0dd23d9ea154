// --stretch: measures each scene's percentiles once, so that every thread, shard and queue worker has the same.
import { mapConcurrently } from "../base/lists.js";
import { createKernels, type Kernels } from "../engine/kernels.js";
import { InferError } from "../errors.js";
import type { LayerReader, Scene } from "../imagery/scene.js";
import type { StretchRange } from "../preprocess/sampler.js";
import { sampleScene } from "../preprocess/scene-sample.js";
import { selectPercentile } from "../preprocess/statistics.js";
import type { PlanContext } from "./context.js";
import type { Plan, ScenePlan } from "./plan.js";

/** Scenes of up to this many values are read a few at a time, as most of their time is the wait for a file. */
const SMALL_VALUES = 2 ** 22;

/** One date's bands and masks. Other dates and other scenes hide none of its pixels. */
function takeDate(scene: Scene, date: number, dates: number): Scene {
  const perDate = scene.bands.length / dates;
  const bands = scene.bands.slice(date * perDate, (date + 1) * perDate);
  const masks = scene.layers.filter(({ maskValues }) => maskValues);
  // A chip of several dates has one mask for all.
  const ownMasks = masks.length > 1 ? masks.filter((mask) => mask.date === date) : masks;
  const layers = [...new Set(bands.map(({ layer }) => scene.layers[layer])), ...ownMasks];
  return {
    ...scene,
    layers: layers.map((layer) => ({ ...layer, hiddenBy: undefined })),
    bands: bands.map((band) => ({ ...band, layer: layers.indexOf(scene.layers[band.layer]) })),
  };
}

async function measureScene(scene: Scene, dates: number, percentiles: number[], reader: LayerReader, kernels: Kernels) {
  const ranges: StretchRange[] = [];
  for (let date = 0; date < dates; date++) {
    const bands = await sampleScene(takeDate(scene, date, dates), reader, kernels);
    if (!bands) {
      throw new InferError("imagery", `All that was sampled of ${scene.name} is nodata, so --stretch has no values.`, {
        hint: "Build its overviews with gdaladdo, or cut it to the part that has pixels.",
      });
    }
    for (const values of bands) {
      const [low, high] = percentiles.map((percent) => selectPercentile(values, percent));
      // A scene with no pixels has no tile to stretch.
      ranges.push(values.length > 0 ? [low, high] : [0, 255]);
    }
  }
  return ranges;
}

/** A warning for the first band that has nothing to stretch. */
function checkFlatBands(scenes: ScenePlan[]): string | undefined {
  for (const { scene, stretch = [] } of scenes) {
    const band = stretch.findIndex(([low, high]) => low === high);
    if (band < 0) continue;
    const found = `In ${scene.name}, ${scene.bands[band].label} is ${stretch[band][0]} at both percentiles of --stretch`;
    return `${found}, and so that value becomes 0. If it marks missing pixels, give it as --nodata.`;
  }
  return undefined;
}

export async function addStretch({ model, warn }: PlanContext, plan: Plan, percentiles: number[], reader: LayerReader) {
  const idle: Kernels[] = [];
  async function measure(scenePlan: ScenePlan): Promise<ScenePlan> {
    const kernels = idle.pop() ?? createKernels();
    const stretch = await measureScene(scenePlan.scene, model.dates, percentiles, reader, kernels);
    idle.push(kernels);
    return { ...scenePlan, stretch };
  }

  const isSmall = ({ scene: { grid, bands } }: ScenePlan) => grid.width * grid.height * bands.length <= SMALL_VALUES;
  let scenes: ScenePlan[] = [];
  if (plan.scenes.every(isSmall)) scenes = await mapConcurrently(plan.scenes, measure);
  else for (const scenePlan of plan.scenes) scenes.push(await measure(scenePlan));
  const warning = checkFlatBands(scenes);
  if (warning) warn(warning);
  return { ...plan, scenes };
}
