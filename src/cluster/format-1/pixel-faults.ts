// The bugs of version 0.1.0 that do not show in the fingerprint. Whether one applies depends on the pixels, read again.

import { createKernels, type Kernels } from "../../engine/kernels.js";
import { throwIfAborted } from "../../errors.js";
import { hasOutline } from "../../geo/globe.js";
import { intersect, type Window, whole } from "../../geo/grid.js";
import { asFloat32 } from "../../imagery/formats/chunk.js";
import { openRaster } from "../../imagery/formats/open.js";
import { listFiles, withFiles } from "../../imagery/layers.js";
import { MISSING, PRESENT } from "../../imagery/raster.js";
import { createReader } from "../../imagery/read/reader.js";
import type { Layer, LayerFile, LayerReader, Scene } from "../../imagery/scene.js";
import type { Io } from "../../io/io.js";
import { toBlockSpec } from "../../plan/blocks.js";
import type { Block, Pipeline, RangeSpec, ScenePlan } from "../../plan/plan.js";
import { scalesByTile } from "../../plan/scaling.js";
import { inputWindow } from "../../plan/tiling.js";
import { reservePlanes } from "../../preprocess/resample.js";
import { listReads, sampleBands } from "../../preprocess/sampler.js";
import { createGlobeMask } from "../../run/off-globe.js";
import type { Run } from "../../run/run.js";
import { readTiles } from "../../run/tiles.js";

interface RangeProbe {
  pipeline: Pipeline;
  range: RangeSpec;
  io: Io;
  reader: LayerReader;
  kernels: Kernels;
}

interface PixelFault {
  /** Whether a scene's pixels are worth reading. */
  mayAffect(pipeline: Pipeline, scenePlan: ScenePlan): boolean;
  affects(probe: RangeProbe): Promise<boolean>;
  /** What the earlier version did. */
  did: string;
}

/** Only for a nodata value beyond this do files hold a nearby float in its place. */
const HUGE = 1e38;

/** The input window of each row of a range's tiles. */
function listStrips({ scenePlan, tiles }: RangeSpec): Window[] {
  const rows = Array.from({ length: tiles.height }, (_, row) => ({ ...tiles, y: tiles.y + row, height: 1 }));
  return rows.flatMap((row) => intersect(inputWindow(scenePlan, row), whole(scenePlan.grid)) ?? []);
}

/** The layers of each date that has its bands in several. */
function listStacks({ layers }: Scene): Layer[][] {
  const dates = [...new Set(layers.map(({ date }) => date))];
  const stacks = dates.map((date) => layers.filter((layer) => layer.date === date && layer.bandCount > 0));
  return stacks.filter((stack) => stack.length > 1);
}

async function hasNodataInOneFile({ pipeline, range, reader, kernels }: RangeProbe): Promise<boolean> {
  const { scene, grid } = range.scenePlan;
  async function readMask(layer: Layer, window: Window): Promise<Buffer> {
    const sampling = { scene: { ...scene, layers: [layer], bands: [] }, grid, interpolation: pipeline.interpolation };
    const { fill, planeCount } = sampleBands(sampling, reader, kernels);
    const presence = await fill(window, reservePlanes(kernels, "probe", window, planeCount));
    if (typeof presence !== "string") return Buffer.from(presence);
    return Buffer.alloc(window.width * window.height, presence === "all" ? PRESENT : MISSING);
  }
  for (const [first, ...others] of listStacks(scene)) {
    for (const window of listStrips(range)) {
      const mask = await readMask(first, window);
      for (const layer of others) if (!mask.equals(await readMask(layer, window))) return true;
    }
  }
  return false;
}

async function readNodata({ href, nodata }: LayerFile, io: Io): Promise<number> {
  if (nodata !== undefined) return Number(nodata);
  const raster = await openRaster(href, io, { pixelsOnly: true, headerOnly: true });
  await raster.close();
  return raster.info.nodata ?? 0;
}

async function hasNearNodata({ range, io, reader }: RangeProbe): Promise<boolean> {
  const { scene, grid } = range.scenePlan;
  for (const layer of scene.layers.filter(({ type }) => type === "float32")) {
    for (const file of listFiles(layer)) {
      const matched = asFloat32(await readNodata(file, io));
      if (!(Math.abs(matched) > HUGE)) continue;
      // Without a nodata value, the pixels come as they are stored.
      const raw = { ...scene, layers: [withFiles(layer, [{ ...file, nodata: "NaN" }])] };
      for (const read of listStrips(range).flatMap((strip) => listReads({ scene: raw, grid }, strip))) {
        const pixels = await reader.read(read.layer, read.level, read.window);
        if (pixels?.data.some((value) => Math.abs(value) > HUGE && value !== matched)) return true;
      }
    }
  }
  return false;
}

async function hasGapInTile({ pipeline, range, reader, kernels }: RangeProbe): Promise<boolean> {
  const { tile, scaling } = pipeline;
  for await (const { seen } of readTiles(pipeline, range, reader, kernels)) {
    const isPadded = seen.window.width < tile.width || seen.window.height < tile.height;
    if (seen.mask?.includes(MISSING) || (isPadded && scaling.padding === "flat")) return true;
  }
  return false;
}

async function leavesGlobe({ pipeline, range, reader, kernels }: RangeProbe): Promise<boolean> {
  let isCut = false;
  const cut = await createGlobeMask(range.scenePlan, () => {
    isCut = true;
  });
  if (!cut) return false;
  for await (const { tile } of readTiles(pipeline, range, reader, kernels)) cut(tile);
  return isCut;
}

const FAULTS: PixelFault[] = [
  {
    mayAffect: (_, { scene }) => scene.layers.some(({ type }) => type === "float32"),
    affects: hasNearNodata,
    did: "fed a float nodata value to the model",
  },
  {
    mayAffect: (_, { scene }) => listStacks(scene).length > 0,
    affects: hasNodataInOneFile,
    did: "mapped pixels that are nodata in one of a scene's band files",
  },
  {
    mayAffect: ({ scaling }) => scalesByTile(scaling),
    affects: hasGapInTile,
    did: "scaled missing pixels by the tile's statistics, where they must stay 0",
  },
  {
    mayAffect: ({ requested }, { output }) => requested.shapes && hasOutline(output.crs),
    affects: leavesGlobe,
    did: "made features of pixels that lie off the globe",
  },
];

/** What the earlier version did wrong in any of these blocks. */
export async function findPixelFault({ plan, io }: Run, blocks: AsyncIterable<Block>): Promise<string | undefined> {
  const { pipeline, scenes } = plan;
  const listThreats = (scenePlan: ScenePlan) => FAULTS.filter(({ mayAffect }) => mayAffect(pipeline, scenePlan));
  if (scenes.every((scenePlan) => listThreats(scenePlan).length === 0)) return undefined;
  const [reader, kernels] = [createReader(io), createKernels()];
  try {
    for await (const block of blocks) {
      throwIfAborted(io.signal);
      for (const range of toBlockSpec(plan, block)) {
        for (const { affects, did } of listThreats(range.scenePlan))
          if (await affects({ pipeline, range, io, reader, kernels })) return did;
      }
    }
    return undefined;
  } finally {
    await reader.close();
  }
}
