import { takeTurns } from "../base/turns.js";
import { createKernels } from "../engine/kernels.js";
import { compose, type Grid, type Size, whole } from "../geo/grid.js";
import { getStoredType } from "../imagery/layers.js";
import type { LayerReader, Scene } from "../imagery/scene.js";
import { reservePlanes, viewRow } from "./resample.js";
import { type StretchRange, sampleBands } from "./sampler.js";
import { type SampleSize, sampleScene } from "./scene-sample.js";
import { findPercentile } from "./statistics.js";

/** Imagery that is not 8-bit is stretched between these percentiles. */
const STRETCH = [2, 98];

/** With a run's own `stretch`, the picture shows what the model saw. */
export type DrawnScene = { scene: Scene; stretch?: StretchRange[] };

/** Undefined for no values. Where nearly all are one value the rest still show, and one value alone is grey. */
function measureStretch(values: Float32Array): number[] | undefined {
  if (values.length === 0) return undefined;
  values.sort();
  const ranges = [STRETCH, [0, 100]].map((percents) => percents.map((percent) => findPercentile(values, percent)));
  return ranges.find(([low, high]) => low < high) ?? [values[0] - 1, values[0] + 1];
}

/**
 * Its result renders a scene over a grid's extent as RGBA. `shown` are the scene's red, green and blue bands.
 * A scene has one stretch: from a `sample` of all of it, or else from its first picture that has pixels.
 */
export function createRenderer(reader: LayerReader, shown: number[], sample?: SampleSize) {
  const kernels = createKernels();
  const stretches = new WeakMap<Scene, (number[] | undefined)[]>();

  async function findRanges({ scene, stretch }: DrawnScene) {
    const bands = shown.map((band) => scene.bands[band]);
    const areBytes = bands.map(({ layer }) => stretch !== undefined || getStoredType(scene.layers[layer]) === "uint8");
    const sampled =
      sample && areBytes.includes(false) ? await sampleScene({ ...scene, bands }, reader, kernels, sample) : undefined;
    return areBytes.map((isByte, colour) => (isByte ? [0, 255] : sampled && measureStretch(sampled[colour])));
  }

  async function draw(
    { scene, stretch }: DrawnScene,
    ground: Grid,
    { width, height }: Size,
  ): Promise<Uint8ClampedArray> {
    const ranges = stretches.get(scene) ?? (await findRanges({ scene, stretch }));
    stretches.set(scene, ranges);
    const transform = compose(ground.transform, [ground.width / width, 0, 0, 0, ground.height / height, 0]);
    const grid = { width, height, transform, crs: ground.crs };
    const sampler = sampleBands({ scene, grid, stretch }, reader, kernels);
    const planes = reservePlanes(kernels, "picture", grid, sampler.planeCount);
    const presence = await sampler.fill(whole(grid), planes);
    const rgba = new Uint8ClampedArray(4 * width * height);
    if (presence === "none") return rgba;

    const isPresent = (pixel: number) => presence === "all" || presence[pixel] > 0;
    const values = new Float32Array(width * height);
    shown.forEach((band, colour) => {
      for (let y = 0; y < height; y++)
        values.set(viewRow(kernels, planes, sampler.channelPlanes[band], y, width), y * width);
      ranges[colour] ??= measureStretch(values.filter((value, pixel) => isPresent(pixel) && Number.isFinite(value)));
      const [low, high] = ranges[colour] ?? [0, 1];
      for (let pixel = 0; pixel < values.length; pixel++) {
        rgba[4 * pixel + colour] = (255 * (values[pixel] - low)) / (high - low);
        rgba[4 * pixel + 3] = isPresent(pixel) ? 255 : 0;
      }
    });
    return rgba;
  }

  // One at a time, as they share the kernels' memory.
  const inTurn = takeTurns();
  return (scene: DrawnScene, ground: Grid, size: Size) => inTurn(() => draw(scene, ground, size));
}
