// From a scene's pixels to one input of the model, for the sliding window and for crops alike.
import type { Tile } from "../decoders/decoder.js";
import { countTileValues, toInputs } from "../engine/convert.js";
import type { Kernels } from "../engine/kernels.js";
import type { RawTensors } from "../engine/tensor.js";
import type { Window } from "../geo/grid.js";
import type { LayerReader } from "../imagery/scene.js";
import type { Pipeline, ScenePlan } from "../plan/plan.js";
import { countMagnitudes } from "../preprocess/magnitudes.js";
import { offsetPlanes } from "../preprocess/resample.js";
import { composeLinear, type Linear, type SamplerSpec, sampleBands, sampleDerived } from "../preprocess/sampler.js";
import { createPreprocessor, type TileImagery } from "../preprocess/tile.js";
import type { ValidPixels } from "../vector/aoi/coverage.js";
import { createAuxiliaryFiller } from "./auxiliary.js";

export interface TileView {
  tile: Tile;
  /** Its valid pixels, on the working grid. */
  seen: ValidPixels;
  /** What each channel's stored values are scaled by first. */
  scaling: Linear[];
  /** The model's channels, in `buffer` if that has their size. Valid until the next tile is asked for. */
  preprocess(buffer?: Float32Array): Float32Array;
  /** The graph's inputs for this tile, given its channels or an augmented copy of them. */
  toTensors(planes: Float32Array): RawTensors;
  /** Adds its bands' values to a histogram of magnitudes. Valid as long as `preprocess`. */
  countInto(magnitudes: Uint32Array): void;
}

/** `sampler` is on the working grid, and `sampleOn` gives the same planes on another. */
export async function openViewer(pipeline: Pipeline, scenePlan: ScenePlan, reader: LayerReader, kernels: Kernels) {
  const { inputs, derive, interpolation, scaling } = pipeline;
  const { scene, grid, encodings, fill, stretch } = scenePlan;
  function sampleOn(target: Pick<SamplerSpec, "grid" | "isCrop">) {
    const sampling = { scene, interpolation, stretch, ...target };
    return derive
      ? sampleDerived(sampling, derive, scaling.dates, encodings, reader, kernels)
      : sampleBands(sampling, reader, kernels);
  }
  const sampler = sampleOn({ grid });
  // Expressions have taken the bands in the model's encoding already.
  const channels = derive
    ? scaling.channels
    : scaling.channels.map(({ first, rest }, band) => ({ first: composeLinear(encodings[band], first), rest }));
  const cut = createPreprocessor(kernels, { ...scaling, channels, fill }, sampler.channelPlanes, pipeline.tile);
  const fillAuxiliary = await createAuxiliaryFiller(pipeline, scenePlan);
  const firstSteps = channels.map(({ first }) => first);
  const length = countTileValues(inputs, pipeline.tile);

  const toView = (tile: Tile, seen: Window, imagery: TileImagery): TileView => ({
    tile,
    seen: { window: seen, mask: imagery.present },
    scaling: firstSteps,
    preprocess(buffer) {
      const planes = buffer?.length === length ? buffer : new Float32Array(length);
      cut(imagery, planes);
      return planes;
    },
    toTensors: (planes) => ({ ...toInputs(inputs, pipeline.tile, planes), ...fillAuxiliary(seen) }),
    countInto(magnitudes) {
      // Derived bands have no known range to check the normalization against.
      for (const [band, plane] of derive ? [] : sampler.channelPlanes.entries())
        countMagnitudes(
          magnitudes,
          kernels,
          offsetPlanes(imagery.planes, 0, 0, plane),
          imagery.visible,
          encodings[band],
        );
    },
  });
  return { sampler, sampleOn, toView };
}
