import Attribution from "ol/control/Attribution.js";
import ScaleLine from "ol/control/ScaleLine.js";
import Zoom from "ol/control/Zoom.js";
import { defaults as interactions } from "ol/interaction/defaults.js";
import TileLayer from "ol/layer/Tile.js";
import OlMap from "ol/Map.js";
import { transformExtent } from "ol/proj.js";
import ImageTile from "ol/source/ImageTile.js";
import OSM from "ol/source/OSM.js";
import View from "ol/View.js";
import { toInferError } from "../errors.js";
import type { LonLatBounds } from "../geo/ground.js";
import { wrapLongitude } from "../geo/well-known.js";
import type { RunPreview } from "../web/backend.js";
import type { MapTiles } from "../web/map-tiles.js";
import { byId } from "./dom.js";
import { showWarning } from "./notices.js";

const TILE_SIDE = 512;
const EQUATOR_METRES = 40_075_017;
const PADDING = 14;
/** The width of the results panel, which the imagery is kept clear of on a map that is wide enough. */
const RESULTS = { width: 250, fromMapWidth: 800 };

// A hidden layer asks for no tiles.
const baseMap = new TileLayer({ source: new OSM(), visible: false });
const imagery = new TileLayer<ImageTile>();
const view = new View({ center: [0, 0], zoom: 2, maxZoom: 26, enableRotation: false });

export const map = new OlMap({
  target: "map",
  view,
  layers: [baseMap, imagery],
  controls: [new Zoom(), new ScaleLine(), new Attribution({ collapsible: false })],
  // By default a map that takes keys ignores the mouse until it has been clicked.
  interactions: interactions({ onFocusOnly: false }),
  // Tiles are drawn one at a time, and those that wait here are dropped when the view moves on.
  maxTilesLoading: 4,
});

const baseMapSwitch = byId<HTMLInputElement>("base-map");
// A browser may restore the checkbox on reload.
baseMapSwitch.checked = false;
baseMapSwitch.onchange = () => baseMap.setVisible(baseMapSwitch.checked);

/** Zoom levels at which the imagery was too large to draw. */
const farZooms = new Set<number>();

map.on("rendercomplete", () => {
  const zoom = imagery
    .getSource()
    ?.getTileGrid()
    ?.getZForResolution(view.getResolution() ?? 0);
  byId("too-far").hidden = zoom === undefined || !farZooms.has(zoom);
});

/** Draws a planned run's imagery, for as long as that run is not ended. */
export function drawImagery(draw: MapTiles["draw"], { bounds, finestGsd }: RunPreview): void {
  const worldPixels = (EQUATOR_METRES * Math.cos(((bounds[1] + bounds[3]) * Math.PI) / 360)) / finestGsd;
  // Tiles have twice the pixels on a dense screen.
  const side = devicePixelRatio >= 1.5 ? 2 * TILE_SIDE : TILE_SIDE;

  async function loader(z: number, x: number, y: number): Promise<ImageBitmap> {
    try {
      const { rgba, tooFar } = await draw({ z, x, y, side });
      if (tooFar) farZooms.add(z);
      return await createImageBitmap(new ImageData(rgba, side));
    } catch (error) {
      const { code, message } = toInferError(error);
      if (code !== "aborted") showWarning(`Part of the imagery cannot be drawn: ${message}`);
      return createImageBitmap(new ImageData(1, 1));
    }
  }

  farZooms.clear();
  const maxZoom = Math.max(0, Math.ceil(Math.log2(worldPixels / side)));
  imagery.setSource(new ImageTile({ loader, tileSize: TILE_SIDE, maxZoom, transition: 120 }));
}

export function clearImagery(): void {
  imagery.setSource(null);
}

export function fitMap(bounds: LonLatBounds): void {
  map.updateSize();
  const right = PADDING + (byId("map").clientWidth >= RESULTS.fromMapWidth ? RESULTS.width : 0);
  view.fit(transformExtent(bounds, "EPSG:4326", "EPSG:3857"), { padding: [PADDING, right, PADDING, PADDING] });
}

/** As `--bbox` takes it. */
export function visibleBounds(): LonLatBounds {
  const [west, south, east, north] = transformExtent(view.calculateExtent(), "EPSG:3857", "EPSG:4326");
  return east - west >= 360 ? [-180, south, 180, north] : [wrapLongitude(west), south, wrapLongitude(east), north];
}
