// The imagery under a comparison's picture.
import { crop, type Grid } from "../../geo/grid.js";
import { loadProjection } from "../../geo/project.js";
import { BandMismatch } from "../../imagery/bands/select.js";
import { listSceneInputs } from "../../imagery/layers.js";
import { openScenes } from "../../imagery/open.js";
import { createReader } from "../../imagery/read/reader.js";
import type { Scene } from "../../imagery/scene.js";
import type { RenderScene } from "../../output/results.js";
import { createRenderer } from "../../preprocess/render.js";
import { indexAoi } from "../../vector/aoi/aoi.js";
import type { CompareContext, ComparedLayer } from "./comparer.js";

const RGB = ["red", "green", "blue"].map((name) => ({ name, commonName: name }));

/** The scenes that the layer lies on, each cut to its bounds. Undefined, with a warning, if there are none. */
export async function openBackdrop({ bounds }: ComparedLayer, context: CompareContext) {
  const { imagery = [], io, warn, cleanups } = context;
  const { bands, zoom, srcCrs } = context.options;
  const open = (bands?: number[]) =>
    openScenes(imagery, { bands: RGB, dates: 1 }, { bands, zoom, srcCrs, bbox: bounds }, io, warn);
  const all = await open(bands).catch((error) => {
    // Imagery with no colours is shown by its first band, in grey.
    if (bands || !(error instanceof BandMismatch)) throw error;
    return open([1, 1, 1]);
  });

  const frame = bounds && indexAoi({ bbox: bounds, zones: [] });
  const shown: { scene: Scene; grid: Grid }[] = [];
  for (const scene of all) {
    const window = frame?.on(scene.grid, await loadProjection(scene.grid.crs)).window;
    if (window || !frame) shown.push({ scene, grid: window ? crop(scene.grid, window) : scene.grid });
  }
  if (shown.length === 0) {
    warn("--imagery lies elsewhere than the result, so the picture is drawn without it.");
    return undefined;
  }
  const reader = createReader(io);
  cleanups.push(reader.close);
  const draw = createRenderer(reader, [0, 1, 2]);
  const render: RenderScene = (scene, size) => draw(shown[scene], shown[scene].grid, size);
  return {
    render,
    scenes: shown.map(({ scene, grid }) => ({ name: scene.name, grid })),
    inputs: all.flatMap(listSceneInputs).map(({ href }) => href),
  };
}
