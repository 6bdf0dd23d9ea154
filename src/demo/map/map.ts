import Attribution from "ol/control/Attribution.js";
import ScaleLine from "ol/control/ScaleLine.js";
import Zoom from "ol/control/Zoom.js";
import { defaults as interactions } from "ol/interaction/defaults.js";
import TileLayer from "ol/layer/Tile.js";
import OlMap from "ol/Map.js";
import { transformExtent } from "ol/proj.js";
import OSM from "ol/source/OSM.js";
import View from "ol/View.js";
import type { LonLatBounds } from "../../geo/ground.js";
import { EQUATOR_RADIUS, wrapLongitude } from "../../geo/well-known.js";
import { byId } from "../dom.js";

/** The order of the layers, from the bottom. */
export const Z_INDEX = { imagery: 1, raster: 2, areas: 3, features: 4, labels: 5, selection: 6 };

export const EQUATOR_METRES = 2 * Math.PI * EQUATOR_RADIUS;

const PADDING = 14;
/** The width of the results panel, which the imagery is kept clear of on a map that is wide enough. */
const RESULTS = { width: 274, fromMapWidth: 800 };

// A hidden layer asks for no tiles.
const baseMap = new TileLayer({ source: new OSM(), visible: false });
const view = new View({ center: [0, 0], zoom: 2, maxZoom: 26, enableRotation: false });

export const map = new OlMap({
  target: "map",
  view,
  layers: [baseMap],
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

/** `extent` is in Web Mercator. */
export function fitExtent(extent: number[]): void {
  map.updateSize();
  const right = PADDING + (byId("map").clientWidth >= RESULTS.fromMapWidth ? RESULTS.width : 0);
  view.fit(extent, { padding: [PADDING, right, PADDING, PADDING] });
}

/** The map takes the welcome's place once there is something to see or do on it. */
export function revealMap(): void {
  byId("welcome").hidden = true;
}

export function fitBounds([west, south, east, north]: LonLatBounds): void {
  revealMap();
  fitExtent(transformExtent([west, south, east < west ? east + 360 : east, north], "EPSG:4326", "EPSG:3857"));
}

/** As `--bbox` takes it. */
export function visibleBounds(): LonLatBounds {
  const [west, south, east, north] = transformExtent(view.calculateExtent(), "EPSG:3857", "EPSG:4326");
  return east - west >= 360 ? [-180, south, 180, north] : [wrapLongitude(west), south, wrapLongitude(east), north];
}

/** The map repeats the world to either side. This is how far an easting lies from its like near `middle`. */
export const measureWrap = (x: number, middle = 0): number =>
  EQUATOR_METRES * Math.round((x - middle) / EQUATOR_METRES);
