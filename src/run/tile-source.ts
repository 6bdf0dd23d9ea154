import type { Pipeline } from "../plan/plan.js";
import { listTileReads, readTiles } from "./tiles.js";

/** How a range becomes the model's inputs: by the sliding window, or as the crops of --features. */
export async function loadTileSource({ answers }: Pipeline) {
  if (!answers?.crops) return { listReads: listTileReads, read: readTiles };
  const { listCropReads, readCrops } = await import("./features/crops.js");
  return { listReads: listCropReads, read: readCrops };
}
