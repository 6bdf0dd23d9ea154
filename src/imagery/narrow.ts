/** Which files lie under a window. */
import { apply, expand, intersect, type Window, whole } from "../geo/grid.js";
import { nameOfTile } from "./chips/names.js";
import { type Box, between, boxOf, indexBoxes, toBox } from "./footprints.js";
import type { Layer, LayerFile, Scene } from "./scene.js";
import { finestLayer } from "./scenes/layers.js";

/** Fewer files are quicker to scan than to index. */
const INDEX_FROM = 64;
/** The radius of the widest resampling filter, in pixels of a layer that is resampled to the scene's grid. */
const FILTER_REACH = 5;

const searches = new WeakMap<LayerFile[], (box: Box) => number[]>();

/** In path order. `window` is in the layer's pixels. */
export function filesIn({ files }: Layer, window: Window): LayerFile[] {
  let near = files;
  if (files.length >= INDEX_FROM) {
    const search = searches.get(files) ?? indexBoxes(files.map((file) => toBox(file.window)));
    searches.set(files, search);
    near = search(toBox(window)).map((position) => files[position]);
  }
  return near.filter((file) => intersect(file.window, window));
}

export function hasImageryIn(layer: Layer, window: Window): boolean {
  return layer.tiles ? intersect(whole(layer.grid), window) !== undefined : filesIn(layer, window).length > 0;
}

/** The scene with only the files that a window of its grid touches. Undefined if no imagery is there. */
export function narrowScene(scene: Scene, window: Window): Scene | undefined {
  const finest = finestLayer(scene);
  const layers: Layer[] = [];
  for (const layer of scene.layers) {
    const own = layer === finest ? window : windowOn(layer, scene, window);
    if (!hasImageryIn(layer, own)) return undefined;
    const reach = layer === finest ? own : expand(own, FILTER_REACH);
    const hiddenBy = layer.hiddenBy?.filter((overlap) => intersect(overlap.window, reach));
    layers.push({ ...layer, files: filesIn(layer, reach), hiddenBy });
  }
  return { ...scene, layers };
}

function windowOn(layer: Layer, { grid }: Scene, { x, y, width, height }: Window): Window {
  const transform = between(grid, layer.grid);
  const [shiftX, shiftY] = apply(transform, x, y);
  const [a, b, , d, e] = transform;
  const [left, top, right, bottom] = boxOf({ ...grid, width, height, transform: [a, b, shiftX, d, e, shiftY] });
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The name of the first file or map tile under a pixel of the scene, if there is one. */
export function chipAt(scene: Scene, x: number, y: number): string | undefined {
  const layer = finestLayer(scene);
  const pixel = { x: Math.floor(x), y: Math.floor(y), width: 1, height: 1 };
  if (!layer.tiles || !hasImageryIn(layer, pixel)) return filesIn(layer, pixel).at(0)?.name;
  const { size, zoom, ...corner } = layer.tiles;
  return nameOfTile((corner.x + Math.floor(x / size)) % 2 ** zoom, corner.y + Math.floor(y / size), zoom);
}
