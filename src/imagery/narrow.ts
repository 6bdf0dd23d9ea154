/** Which files lie under a window. */
import { apply, expand, intersect, type Window, whole } from "../geo/grid.js";
import { nameMapTile } from "./chips/names.js";
import { type Box, gridToGrid, indexBoxes, measureGridBox, toBox } from "./footprints.js";
import { findFinestLayer } from "./mosaic/build-scene.js";
import type { Layer, LayerFile, Scene } from "./scene.js";

/** Fewer files are quicker to scan than to index. */
const INDEX_FROM = 64;
/** The radius of the widest resampling filter, in pixels of a layer that is resampled to the scene's grid. */
const FILTER_RADIUS = 5;

const searches = new WeakMap<LayerFile[], (box: Box) => number[]>();

/** In path order. `window` is in the layer's pixels. */
export function findFiles({ files }: Layer, window: Window): LayerFile[] {
  let near = files;
  if (files.length >= INDEX_FROM) {
    const search = searches.get(files) ?? indexBoxes(files.map((file) => toBox(file.window)));
    searches.set(files, search);
    near = search(toBox(window)).map((position) => files[position]);
  }
  return near.filter((file) => intersect(file.window, window));
}

export function hasImageryIn(layer: Layer, window: Window): boolean {
  return layer.tiles ? intersect(whole(layer.grid), window) !== undefined : findFiles(layer, window).length > 0;
}

/** The scene with only the files that a window of its grid touches. Undefined if no imagery is there. */
export function narrowScene(scene: Scene, window: Window): Scene | undefined {
  const finest = findFinestLayer(scene);
  const layers: Layer[] = [];
  for (const layer of scene.layers) {
    const own = layer === finest ? window : toLayerWindow(layer, scene, window);
    if (!hasImageryIn(layer, own)) return undefined;
    const padded = layer === finest ? own : expand(own, FILTER_RADIUS);
    const hiddenBy = layer.hiddenBy?.filter((occluder) => intersect(occluder.window, padded));
    layers.push({ ...layer, files: findFiles(layer, padded), hiddenBy });
  }
  return { ...scene, layers };
}

function toLayerWindow(layer: Layer, { grid }: Scene, { x, y, width, height }: Window): Window {
  const transform = gridToGrid(grid, layer.grid);
  const [shiftX, shiftY] = apply(transform, x, y);
  const [a, b, , d, e] = transform;
  const [left, top, right, bottom] = measureGridBox({
    ...grid,
    width,
    height,
    transform: [a, b, shiftX, d, e, shiftY],
  });
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The name of the first file or map tile under a pixel of the scene, if there is one. */
export function findChipName(scene: Scene, x: number, y: number): string | undefined {
  const layer = findFinestLayer(scene);
  const pixel = { x: Math.floor(x), y: Math.floor(y), width: 1, height: 1 };
  if (!layer.tiles || !hasImageryIn(layer, pixel)) return findFiles(layer, pixel).at(0)?.name;
  const { size, zoom, ...corner } = layer.tiles;
  return nameMapTile((corner.x + Math.floor(x / size)) % 2 ** zoom, corner.y + Math.floor(y / size), zoom);
}
