import type { Kernels } from "../engine/kernels.js";
import type { Size, Window } from "../geo/grid.js";
import { compileExpression } from "../model/expression.js";
import type { Expression, ScalingStep } from "../model/model.js";
import { offsetPlanes, type Planes } from "./resample.js";
import { IDENTITY, type Linear } from "./sampler.js";
import { fitNormalization, type StatisticalStep } from "./statistics.js";

/** How resampled pixels become the model's channels. */
export interface TileScaling {
  /** For each channel of each date: what is applied as it is cut out, and the steps after that. */
  channels: { first: Linear; rest: ScalingStep[] }[];
  dates: number;
  mix?: Expression[];
  /** What fills a tile past the scene's edge: reflection padding, or a constant. */
  padding: "mirror" | "flat";
  /** Each channel's flat padding after its first step, where that is not black. */
  fill?: number[];
}

/** The imagery of one tile. */
export interface TileImagery {
  /** Starts at the corner of `visible`. */
  planes: Planes;
  /** The part of the tile that lies in the scene. */
  visible: Window;
  /** For each pixel of `visible`. Undefined when all are present. */
  present?: Uint8Array;
}

/** Gives a function that crops, pads and normalizes one tile into `target`, channel after channel. */
export function createPreprocessor(kernels: Kernels, scaling: TileScaling, channelPlanes: number[], tile: Size) {
  const { channels, dates, padding, fill } = scaling;
  const pixels = tile.width * tile.height;
  const address = kernels.reserve("tile", 4 * pixels * channels.length);
  const locatePlane = (channel: number) => address + 4 * pixels * channel;
  const planeAt = (channel: number) => kernels.view(Float32Array, locatePlane(channel), pixels);
  const formulas = new Map(
    channels
      .flatMap(({ rest }) => rest.filter((step) => step.kind === "expression"))
      .map((step) => [step, compileExpression(step.expression)]),
  );
  const mixers = scaling.mix?.map(compileExpression);
  const perDate = channels.length / dates;
  const stepCount = Math.max(...channels.map(({ rest }) => rest.length));

  function scaleInPlace(channel: number, { gain, bias }: Linear, low = -Infinity, high = Infinity): void {
    kernels.call.scale(locatePlane(channel), 0, locatePlane(channel), 0, pixels, 1, gain, bias, low, high);
  }

  /** Normalizes by the tile's statistics. The pixels that those leave out are zero before, and zero after. */
  function scaleImagery(channel: number, linear: Linear, source: TileImagery): void {
    scaleInPlace(channel, linear);
    const { visible, present } = source;
    if (!present && (padding === "mirror" || visible.width * visible.height === pixels)) return;
    zeroInvalid(planeAt(channel), tile, source);
    if (padding === "mirror") mirror(planeAt(channel), tile, visible);
  }

  /** Steps go across all channels at once, as a joint statistic needs them all at the same stage. */
  function applySteps(index: number, source: TileImagery): void {
    const measure = (step: StatisticalStep, over: number[]) =>
      fitNormalization(step, listValidValues(over.map(planeAt), tile, source));
    let joint: Linear | undefined;
    channels.forEach(({ rest }, channel) => {
      const step = rest.at(index);
      if (step?.kind === "linear") scaleInPlace(channel, step);
      else if (step?.kind === "clamp") scaleInPlace(channel, IDENTITY, step.min, step.max);
      else if (step?.kind === "expression") {
        const plane = planeAt(channel);
        plane.set(formulas.get(step)?.([plane], pixels).subarray(0, pixels) ?? []);
      } else if (step?.joint) {
        joint ??= measure(step, [...channels.keys()]);
        scaleImagery(channel, joint, source);
      } else if (step) scaleImagery(channel, measure(step, [channel]), source);
    });
  }

  return (source: TileImagery, target: Float32Array): void => {
    const { planes, visible } = source;
    const { width, height } = visible;
    const padded = width < tile.width || height < tile.height;
    channels.forEach(({ first: { gain, bias } }, channel) => {
      if (padded && padding === "flat") planeAt(channel).fill(fill?.[channel] ?? bias);
      const from = offsetPlanes(planes, 0, 0, channelPlanes[channel]).address;
      const to = locatePlane(channel) + 4 * (visible.y * tile.width + visible.x);
      kernels.call.scale(from, planes.rowBytes, to, 4 * tile.width, width, height, gain, bias, -Infinity, Infinity);
      if (padded && padding === "mirror") mirror(planeAt(channel), tile, visible);
    });
    for (let index = 0; index < stepCount; index++) applySteps(index, source);

    if (!mixers) target.set(kernels.view(Float32Array, address, target.length));
    for (let date = 0; mixers && date < dates; date++) {
      const inputs = Array.from({ length: perDate }, (_, channel) => planeAt(date * perDate + channel));
      mixers.forEach((mix, i) => {
        target.set(mix(inputs, pixels).subarray(0, pixels), (date * mixers.length + i) * pixels);
      });
    }
    // Arithmetic may divide by zero, and one NaN would spread over the model's whole output.
    for (let i = 0; (mixers || formulas.size > 0) && i < target.length; i++)
      if (!Number.isFinite(target[i])) target[i] = 0;
  };
}

/** Where `position` lands under reflection padding (OpenCV's BORDER_REFLECT_101). */
function reflect(position: number, start: number, length: number): number {
  const period = Math.max(1, 2 * length - 2);
  const phase = Math.abs(position - start) % period;
  return start + (phase < length ? phase : period - phase);
}

function mirror(plane: Float32Array, { width, height }: Size, visible: Window): void {
  for (let x = 0; x < width; x++) {
    const from = reflect(x, visible.x, visible.width);
    for (let y = visible.y; from !== x && y < visible.y + visible.height; y++)
      plane[y * width + x] = plane[y * width + from];
  }
  for (let y = 0; y < height; y++) {
    const from = reflect(y, visible.y, visible.height);
    if (from !== y) plane.copyWithin(y * width, from * width, (from + 1) * width);
  }
}

/** Zeroes padding and nodata. */
function zeroInvalid(plane: Float32Array, { width, height }: Size, { visible, present }: TileImagery): void {
  for (let y = -visible.y, at = 0; y < height - visible.y; y++) {
    for (let x = -visible.x; x < width - visible.x; x++, at++) {
      const inside = x >= 0 && x < visible.width && y >= 0 && y < visible.height;
      if (!inside || (present && !present[y * visible.width + x])) plane[at] = 0;
    }
  }
}

/** The values that come from imagery, without padding or nodata. */
function listValidValues(planes: Float32Array[], { width }: Size, { visible, present }: TileImagery): Float32Array {
  const values = new Float32Array(planes.length * visible.width * visible.height);
  let count = 0;
  for (const plane of planes) {
    for (let y = 0; y < visible.height; y++) {
      for (let x = 0; x < visible.width; x++) {
        if (!present || present[y * visible.width + x])
          values[count++] = plane[(visible.y + y) * width + visible.x + x];
      }
    }
  }
  return values.subarray(0, count);
}
