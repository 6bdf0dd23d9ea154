import type { Kernels } from "../engine/kernels.js";
import { compose, type Grid, invert, type Size, type Window } from "../geo/grid.js";
import { MISSING, NODATA, type Pixels, PRESENT } from "../imagery/raster.js";
import type { Layer, Reader, Scene } from "../imagery/scene.js";
import { compileExpression } from "../model/expression.js";
import type { Expression, Interpolation } from "../model/model.js";
import { type Planes, type Presence, resample, reservePlanes, rowOf, type Source, shift } from "./resample.js";
import { type Mapping, tapsFor } from "./taps.js";

/** `x * gain + bias`. */
export interface Linear {
  gain: number;
  bias: number;
}

export const IDENTITY: Linear = { gain: 1, bias: 0 };

export function chain(first: Linear, second: Linear): Linear {
  return { gain: first.gain * second.gain, bias: first.bias * second.gain + second.bias };
}

/** A scene's channels on another grid. */
export interface Sampler {
  planeCount: number;
  /** The plane that holds each channel. */
  planeOf: number[];
  /** Fills the planes with a window of the grid. The presence is `MISSING` or `PRESENT`. */
  fill(window: Window, target: Planes): Promise<Presence>;
}

export interface Sampling {
  scene: Scene;
  grid: Grid;
  interpolation?: Interpolation;
}

/** Overview sizes are rounded, and so their scale is never quite whole. */
const OVERVIEW_TOLERANCE = 1.01;

const tidy = (value: number) => (Math.abs(value - Math.round(value)) < 1e-6 ? Math.round(value) : value);

/** How `grid` lies on an image of `size` that covers the extent of `under`. */
function mappingOnto(under: Grid, size: Size, grid: Grid, interpolation?: Interpolation): { x: Mapping; y: Mapping } {
  const toSize = [size.width / under.width, 0, 0, 0, size.height / under.height, 0] as const;
  const [xScale, , xOffset, , yScale, yOffset] = compose(toSize, compose(invert(under.transform), grid.transform)).map(
    tidy,
  );
  const method = (scale: number) => {
    if (interpolation === "area" && Math.min(xScale, yScale) < 1) return "area-enlarged";
    return interpolation ?? (scale > 1 ? "area" : "linear");
  };
  return {
    x: { scale: xScale, offset: xOffset, size: size.width, method: method(xScale) },
    y: { scale: yScale, offset: yOffset, size: size.height, method: method(yScale) },
  };
}

/** The coarsest overview that is fine enough, and how the grid lies on it. */
function levelFor(layer: Layer, { grid, interpolation }: Sampling) {
  const levels = layer.levels.map((size, level) => ({ level, ...mappingOnto(layer.grid, size, grid, interpolation) }));
  return levels.findLast(({ x, y }) => Math.min(x.scale, y.scale) * OVERVIEW_TOLERANCE >= 1) ?? levels[0];
}

/** What filling a window of the grid reads, layer by layer. */
export function readsOf(sampling: Sampling, { x, y, width, height }: Window) {
  return sampling.scene.layers.map((layer) => {
    const mapping = levelFor(layer, sampling);
    const [across, down] = [tapsFor(mapping.x, x, width), tapsFor(mapping.y, y, height)];
    return {
      layer,
      level: mapping.level,
      window: { x: across.start, y: down.start, width: across.length, height: down.length },
    };
  });
}

/** The scene's bands, each resampled straight from its own layer. */
export function sampleBands(sampling: Sampling, reader: Reader, kernels: Kernels): Sampler {
  const { layers, bands } = sampling.scene;
  let planeCount = 0;
  const sources = layers.map((layer) => {
    const { level, x, y } = levelFor(layer, sampling);
    const read: Source["read"] = (window, room) => reader.read(layer, level, window, room());
    const firstPlane = planeCount;
    planeCount += layer.bandCount;
    return { type: layer.type, bands: layer.bandCount, x, y, read, firstPlane };
  });

  async function fill(window: Window, target: Planes): Promise<Presence> {
    const presences: Presence[] = [];
    for (const source of sources) {
      presences.push(await resample(kernels, source, window, shift(target, 0, 0, source.firstPlane)));
    }
    const presence = combine(presences, window.width * window.height);
    const gaps = presences.filter((_, i) => sources[i].bands > 0);
    // Each layer has zeroed its own gaps, but not those of the others.
    for (const gap of presence !== "none" && gaps.length > 1 ? gaps : []) {
      if (typeof gap !== "string") clearGaps(kernels, target, planeCount, window, gap);
    }
    return presence;
  }

  return { planeCount, planeOf: bands.map(({ layer, index }) => sources[layer].firstPlane + index), fill };
}

function clearGaps(kernels: Kernels, planes: Planes, count: number, { width, height }: Size, mask: Uint8Array): void {
  for (let y = 0; y < height; y++) {
    const states = mask.subarray(y * width, (y + 1) * width);
    if (!states.includes(MISSING) && !states.includes(NODATA)) continue;
    for (let plane = 0; plane < count; plane++) {
      const values = rowOf(kernels, planes, plane, y, width);
      for (let x = 0; x < width; x++) if (states[x] !== PRESENT) values[x] = 0;
    }
  }
}

/** A pixel is present when it is so in every layer: a model cannot do without one file's bands. */
function combine(presences: Presence[], pixels: number): Presence {
  if (presences.includes("none")) return "none";
  const masks = presences.filter((presence) => typeof presence !== "string");
  if (masks.length === 0) return "all";
  const present = new Uint8Array(pixels).fill(PRESENT);
  for (const mask of masks) {
    for (let i = 0; i < pixels; i++) if (mask[i] !== PRESENT) present[i] = MISSING;
  }
  return present;
}

/** Channels computed from each date's bands on the scene's own grid, and resampled after that. */
export function sampleDerived(
  sampling: Sampling,
  derive: Expression[],
  dates: number,
  encodings: Linear[],
  reader: Reader,
  kernels: Kernels,
): Sampler {
  const { scene, grid, interpolation } = sampling;
  const native = sampleBands({ scene, grid: scene.grid, interpolation }, reader, kernels);
  const formulas = derive.map(compileExpression);
  const bandsOfDate = scene.bands.length / dates;
  const planeCount = dates * formulas.length;

  async function read(window: Window): Promise<Pixels | undefined> {
    const { width, height } = window;
    const planes = reservePlanes(kernels, "bands", window, native.planeCount);
    const presence = await native.fill(window, planes);
    if (presence === "none") return undefined;
    const data = new Float32Array(width * height * planeCount);
    const inputs = encodings.map(() => new Float32Array(width));
    for (let y = 0; y < height; y++) {
      encodings.forEach(({ gain, bias }, band) => {
        const stored = rowOf(kernels, planes, native.planeOf[band], y, width);
        for (let x = 0; x < width; x++) inputs[band][x] = stored[x] * gain + bias;
      });
      for (let plane = 0; plane < planeCount; plane++) {
        const first = Math.floor(plane / formulas.length) * bandsOfDate;
        const values = formulas[plane % formulas.length](inputs.slice(first, first + bandsOfDate), width);
        // An index such as NDVI divides by zero on black pixels, and one NaN would spread over the model's whole tile.
        for (let x = 0; x < width; x++)
          data[(y * width + x) * planeCount + plane] = Number.isFinite(values[x]) ? values[x] : 0;
      }
    }
    return { data, mask: presence === "all" ? undefined : presence };
  }

  const source: Source = {
    type: "float32",
    bands: planeCount,
    read,
    ...mappingOnto(scene.grid, scene.grid, grid, interpolation),
  };
  return {
    planeCount,
    planeOf: Array.from({ length: planeCount }, (_, plane) => plane),
    fill: (window, target) => resample(kernels, source, window, target),
  };
}
