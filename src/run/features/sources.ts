import { createPixelProjection, type PixelProjection } from "../../geo/ground.js";
import { loadProjection } from "../../geo/project.js";
import { findChipName, findFinestLayer, listFiles } from "../../imagery/layers.js";
import type { Plan } from "../../plan/plan.js";
import type { Feature } from "../../vector/feature.js";
import { findAnchor } from "../../vector/given/load.js";

/** Gives a function that names what a feature was seen in: its scene, or in a mosaic the file under it. */
export async function createSourceNamer({ scenes }: Plan): Promise<(scene: number, feature: Feature) => string> {
  const mosaics = new Map<number, PixelProjection>();
  for (const [index, { scene }] of scenes.entries()) {
    if (listFiles(findFinestLayer(scene)).length < 2) continue;
    mosaics.set(index, createPixelProjection(scene.grid, await loadProjection(scene.grid.crs)));
  }
  return (index, feature) => {
    const { scene } = scenes[index];
    const pixel = mosaics.get(index)?.fromLonLat(...findAnchor(feature));
    return (pixel && findChipName(scene, ...pixel)) || scene.name;
  };
}
