// The imagery on the map. It is drawn as the model sees it, or as it is where there is no model that fits.

import TileLayer from "ol/layer/Tile.js";
import type ImageTile from "ol/source/ImageTile.js";
import { FEATURE_OPTIONS, OPTIONS, type Options } from "../../options.js";
import type { ImageryView } from "../../web/backend.js";
import { beginImagery, type PageCall } from "../../web/page-calls.js";
import { byId } from "../dom.js";
import type { FileOrUrl } from "../inputs/entry.js";
import { toStateKey } from "../keys.js";
import type { OpenModel } from "../models/open.js";
import { clearWarnings } from "../notices.js";
import { pickOptions } from "../options/pick.js";
import { client } from "../runtime.js";
import { fitBounds, map, Z_INDEX } from "./map.js";
import { createTileSource, type DrawTile } from "./tiles.js";

type ShownView = Pick<ImageryView, "bounds" | "finestGsd" | "bands">;

interface Drawing {
  key: string;
  imageryKey: string;
  view: ShownView;
  calls: AbortController;
}

const layer = new TileLayer<ImageTile>({ zIndex: Z_INDEX.imagery });
map.addLayer(layer);

/** Zoom levels at which the imagery was too large to draw. */
const farZooms = new Set<number>();
let shown: Drawing | undefined;
let opening: AbortController | undefined;

map.on("rendercomplete", () => {
  const grid = layer.getSource()?.getTileGrid();
  const zoom = grid?.getZForResolution(map.getView().getResolution() ?? 0);
  byId("too-far").hidden = zoom === undefined || !farZooms.has(zoom);
});

export const isDrawn = (imagery: FileOrUrl[]): boolean => shown?.imageryKey === toStateKey(imagery);

export function clearImagery(): void {
  opening?.abort();
  shown?.calls.abort();
  shown = undefined;
  layer.setSource(null);
  farZooms.clear();
  clearWarnings("drawing");
}

function draw(drawing: Drawing, { steps }: PageCall): void {
  const isSamePlace = shown?.imageryKey === drawing.imageryKey;
  opening = undefined;
  clearImagery();
  shown = drawing;
  const drawTile: DrawTile = async (address) => {
    const tile = await steps.drawMapTile(address);
    if (tile.tooFar) farZooms.add(address.z);
    return tile;
  };
  layer.setSource(createTileSource(drawTile, drawing.view, true));
  if (!isSamePlace) fitBounds(drawing.view.bounds);
}

/** The ways to open the imagery, the best first. An area would hide the rest, but some imagery cannot do without. */
function listAttempts(options: Options, model?: OpenModel): { options: Options; model?: OpenModel }[] {
  const reading = pickOptions(options, (name) => ["read", "network", "limit"].includes(OPTIONS[name].stage));
  const whole = pickOptions(reading, (name) => !FEATURE_OPTIONS.some((each) => each === name));
  const choices = Object.keys(whole).length < Object.keys(reading).length ? [whole, reading] : [whole];
  const plain = pickOptions(whole, (name) => name !== "bands");
  const attempts = choices.flatMap((each) => [...(model ? [{ options: each, model }] : []), { options: each }]);
  return options.bands ? [...attempts, { options: plain }] : attempts;
}

/** Undefined if it cannot be opened in any way. Why is for the run's own plan to say. */
export async function showImagery(
  imagery: FileOrUrl[],
  given: Options,
  best?: OpenModel,
): Promise<ShownView | undefined> {
  opening?.abort();
  for (const { options, model } of listAttempts(given, best)) {
    const key = toStateKey(imagery, options, model?.key);
    if (shown?.key === key) return shown.view;
    const calls = new AbortController();
    opening = calls;
    try {
      // Its warnings are those of the run's plan, or are about a way that is not run.
      const settings = { ...options, signal: calls.signal, onWarning() {} };
      const call = await (model ? model.beginRun(imagery, settings) : beginImagery(client, imagery, settings));
      const view = await (model ? call.steps.preview() : call.steps.viewImagery());
      calls.signal.throwIfAborted();
      draw({ key, imageryKey: toStateKey(imagery), view, calls }, call);
      return view;
    } catch {
      if (calls.signal.aborted) return undefined;
      calls.abort();
    }
  }
  clearImagery();
  return undefined;
}
