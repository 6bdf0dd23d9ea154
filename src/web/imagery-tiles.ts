// Imagery on the map: a run's, or imagery that has no model.
import type { BackendCall } from "../api/backend.js";
import { counted } from "../base/format.js";
import { ignore } from "../base/ignore.js";
import { significant } from "../base/numbers.js";
import { crop, type Window } from "../geo/grid.js";
import { BandMismatch } from "../imagery/bands/select.js";
import { listFiles } from "../imagery/layers.js";
import { openScenes } from "../imagery/open.js";
import { createReader } from "../imagery/read/reader.js";
import type { BandChoice, ImageryRequest, Scene } from "../imagery/scene.js";
import type { Io } from "../io/io.js";
import type { Options } from "../options.js";
import { createRenderer, type DrawnScene } from "../preprocess/render.js";
import { listOptionFiles, locateOptionFiles } from "../run/locate-options.js";
import { bindIo, locateInput, type Platform } from "../run/platform.js";
import { loadAoi } from "../vector/aoi/aoi.js";
import { type MapSource, openMapTiles } from "./map-tiles.js";

/** The most that one tile decodes, of files and of a tile server. Without overviews, a low zoom would read it all. */
const MAX_READ_PIXELS = { files: 4096 ** 2, server: 2048 ** 2 };
/** What a scene's stretch is measured on. The first map tile waits for it. */
const STRETCH_SAMPLE = { pixels: 1024 ** 2, windows: 16 };
const RGB = ["red", "green", "blue"].map((name) => ({ name, commonName: name }));
/** Values of --bands to try in turn: the colours by name, the first three bands, and the first in grey. */
const SHOWN_BANDS = [undefined, [1, 2, 3], [1, 1, 1]];

function isTooFar({ grid, layers }: Scene, { width, height }: Window): boolean {
  return layers.some((layer) => {
    const coarsest = (layer.levels.at(-1)?.width ?? grid.width) / grid.width;
    return width * height * coarsest ** 2 > MAX_READ_PIXELS[listFiles(layer).length > 0 ? "files" : "server"];
  });
}

/** `shown` are the scenes' red, green and blue bands. */
export function openImageryTiles({ cleanups }: BackendCall, scenes: DrawnScene[], shown: number[], io: Io) {
  const reader = createReader(io);
  cleanups.push(reader.close);
  const draw = createRenderer(reader, shown, STRETCH_SAMPLE);
  const toSource = (drawn: DrawnScene): MapSource => ({
    grid: drawn.scene.grid,
    render: async (window, size) =>
      isTooFar(drawn.scene, window) ? undefined : draw(drawn, crop(drawn.scene.grid, window), size),
  });
  return openMapTiles(scenes.map(toSource));
}

/** Keeps the choice among the most bands, since a folder's previews and masks are tried too. */
export function watchBandChoice() {
  let kept: BandChoice = { names: [] };
  return {
    onBandChoice(choice: BandChoice): void {
      if (choice.names.length > kept.names.length) kept = choice;
    },
    describe: () => ({ bands: kept.names.map((name) => ({ name })), chosen: kept.numbers?.map(String) }),
  };
}

async function openShownScenes(hrefs: string[], request: ImageryRequest, options: Options, io: Io): Promise<Scene[]> {
  let mismatch: unknown;
  const asked = options.bands?.length === RGB.length ? [options.bands] : [];
  for (const bands of [...asked, ...SHOWN_BANDS]) {
    try {
      // What is doubtful about the bands matters only to a model.
      return await openScenes(hrefs, request, { ...options, bands }, io, ignore);
    } catch (error) {
      if (!(error instanceof BandMismatch)) throw error;
      mismatch = error;
    }
  }
  throw mismatch;
}

/** Opens a call's imagery, without the options that only a model's bands and dates can satisfy. */
export async function openBareImagery(call: BackendCall, platform: Platform) {
  const given = locateOptionFiles(platform, call.options);
  const blobs = { ...call.blobs };
  const hrefs = call.inputs.map((input, i) => locateInput(platform, input, `imagery-${i + 1}`, blobs));
  const io = bindIo(platform, given, [...hrefs, ...listOptionFiles(given)], call.hooks, blobs);
  const bbox = (await loadAoi(given, io).catch(ignore))?.bounds;
  const options = { ...given, bbox, datetime: given.datetime?.slice(-1), band: undefined, mask: undefined };
  const { onBandChoice, describe } = watchBandChoice();
  const scenes = await openShownScenes(hrefs, { bands: RGB, dates: 1, onBandChoice }, options, io);
  const drawn = scenes.map((scene) => ({ scene }));
  const tiles = await openImageryTiles(call, drawn, [0, 1, 2], io);
  const { bands } = describe();
  const [{ grid }] = scenes;
  const summary = [
    scenes.length > 1 ? counted(scenes.length, "scene") : `${grid.width} x ${grid.height} px`,
    ...(bands.length > 0 ? [counted(bands.length, "band")] : []),
    `${significant(tiles.extent.finestGsd, 3)} m`,
    grid.crs.name,
  ].join(", ");
  return { tiles, bands, summary };
}
