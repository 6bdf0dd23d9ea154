// A raster result on the map.
import TileLayer from "ol/layer/Tile.js";
import { byId } from "../dom.js";
import { map, Z_INDEX } from "../map/map.js";
import { createTileSource, type WorkerTiles } from "../map/tiles.js";
import { onResults, type PageResults } from "./store.js";

/** While a run goes on, its raster is drawn again no more often than this. */
const REDRAW_MS = 1500;

const opacity = byId<HTMLInputElement>("opacity");
const layer = new TileLayer<WorkerTiles>({ zIndex: Z_INDEX.raster });
map.addLayer(layer);

let timer: ReturnType<typeof setTimeout> | undefined;
/** The classes that were hidden when it was last drawn. */
let hidden = "";

function applyOpacity(): void {
  layer.setOpacity(opacity.valueAsNumber);
  // A hidden layer asks for no tiles.
  layer.setVisible(opacity.valueAsNumber > 0);
}

function redraw(): void {
  clearTimeout(timer);
  timer = undefined;
  layer.getSource()?.redraw();
}

const createSource = ({ steps, hiddenClasses, preview }: PageResults) =>
  createTileSource((address) => steps.drawResultTile(address, [...hiddenClasses]), preview, false);

function begin(results: PageResults | undefined): void {
  layer.setSource(results?.preview.givesRaster ? createSource(results) : null);
  // Outlines show the same ground, and let the imagery through.
  opacity.value = results?.preview.givesFeatures ? "0" : "0.8";
  applyOpacity();
}

opacity.oninput = applyOpacity;

onResults((change, results) => {
  const hiddenNow = [...(results?.hiddenClasses ?? [])].join();
  if (change === "replaced") begin(results);
  else if (!results?.description.hasRaster && change === "state") layer.setSource(null);
  else if (change === "raster") timer ??= setTimeout(redraw, REDRAW_MS);
  else if (change === "state" || hiddenNow !== hidden) redraw();
  hidden = hiddenNow;
});
