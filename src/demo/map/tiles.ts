// Map tiles that the worker draws: of the imagery, and of a raster result.
import ImageTile from "ol/source/ImageTile.js";
import { toInferError } from "../../errors.js";
import type { ImageryView } from "../../web/backend.js";
import type { MapTileAddress } from "../../web/map-tiles.js";
import { clearWarnings, showWarning } from "../notices.js";
import { EQUATOR_METRES } from "./map.js";

const TILE_SIDE = 512;
const RETRY_MS = 4000;

export type DrawTile = (address: MapTileAddress) => Promise<{ rgba: Uint8ClampedArray<ArrayBuffer> }>;
export type TiledExtent = Pick<ImageryView, "bounds" | "finestGsd">;

export class WorkerTiles extends ImageTile {
  /** Under a new key, so that the old tiles stay up until the new ones are there. */
  redraw(): void {
    this.setKey(`${this.getRevision()}`);
  }
}

/** `isSmooth` is for imagery. Classes are not to be blended. */
export function createTileSource(draw: DrawTile, { bounds, finestGsd }: TiledExtent, isSmooth: boolean): WorkerTiles {
  const worldPixels = (EQUATOR_METRES * Math.cos(((bounds[1] + bounds[3]) * Math.PI) / 360)) / finestGsd;
  // Tiles have twice the pixels on a dense screen.
  const side = devicePixelRatio >= 1.5 ? 2 * TILE_SIDE : TILE_SIDE;
  let isRetrying = false;

  /** Asks for one tile that failed until its server is back, and then for all. It stops when the call has ended. */
  async function retry(address: MapTileAddress): Promise<void> {
    try {
      await draw(address);
    } catch (error) {
      if (toInferError(error).code === "network") setTimeout(retry, RETRY_MS, address);
      return;
    }
    isRetrying = false;
    clearWarnings("drawing");
    source.redraw();
  }

  async function loader(z: number, x: number, y: number): Promise<ImageBitmap> {
    const address = { z, x, y, side };
    try {
      return await createImageBitmap(new ImageData((await draw(address)).rgba, side));
    } catch (error) {
      const { code, message } = toInferError(error);
      if (code !== "aborted") showWarning("drawing", `Part of the map cannot be drawn: ${message}`);
      if (code === "network" && !isRetrying) setTimeout(retry, RETRY_MS, address);
      isRetrying ||= code === "network";
      return createImageBitmap(new ImageData(1, 1));
    }
  }

  const maxZoom = Math.max(0, Math.ceil(Math.log2(worldPixels / side)));
  const source = new WorkerTiles({
    loader,
    tileSize: TILE_SIDE,
    maxZoom,
    transition: isSmooth ? 120 : 0,
    interpolate: isSmooth,
  });
  return source;
}
