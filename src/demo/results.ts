// The features found so far: their layer on the map, the legend and filters, and the download.
import type { FeatureLike, default as OlFeature } from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, Stroke, Style } from "ol/style.js";
import type { MapFeature } from "../api/types.js";
import { counted } from "../base/format.js";
import type { Class } from "../model/model.js";
import { formatColour, getClassColour } from "../output/colours.js";
import { byId, element, setText } from "./dom.js";
import { map } from "./map.js";

interface LegendRow {
  value: number;
  style: Style;
  toggle: HTMLInputElement;
  count: HTMLElement;
  row: HTMLElement;
}

/** Features that arrive within this time are drawn together. */
const DRAW_DELAY_MS = 80;
/** What an embedding's cells are listed as. */
const NO_CLASS: Class = { value: 0, name: "cell" };

const format = new GeoJSON({ featureProjection: "EPSG:3857" });
const slider = byId<HTMLInputElement>("score");
const entries = new Map<number, LegendRow>();
let classes: Class[] = [];
let found: MapFeature[] = [];
let drawn = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let fileName = "";

export const source = new VectorSource();
export const getResult = (olFeature: FeatureLike): MapFeature => olFeature.get("result");
export const layer = new VectorImageLayer({
  source,
  style: (olFeature) => (isShown(getResult(olFeature)) ? getLegendRow(getResult(olFeature)).style : undefined),
});
map.addLayer(layer);

function createLegendRow(shown: Class): LegendRow {
  const colour = `#${formatColour(getClassColour(shown))}`;
  const [fill, stroke] = [new Fill({ color: `${colour}38` }), new Stroke({ color: colour, width: 2 })];
  const dot = new Circle({ radius: 5, fill: new Fill({ color: colour }), stroke: new Stroke({ color: "#000" }) });
  const toggle = element("input", { type: "checkbox", checked: true, onchange: refilter });
  toggle.style.color = colour;
  const count = element("b");
  const row = element("li", {}, element("label", {}, toggle, element("span", { textContent: shown.name }), count));
  return { value: shown.value, style: new Style({ fill, stroke, image: dot }), toggle, count, row };
}

/** A class joins the legend with its first feature. */
function getLegendRow({ properties }: MapFeature): LegendRow {
  const { class_value: value = NO_CLASS.value, class: name = NO_CLASS.name } = properties;
  const known = entries.get(value);
  if (known) return known;
  const legendRow = createLegendRow({ ...classes.find((each) => each.value === value), value, name });
  const later = [...entries.values()].filter((other) => other.value > value).sort((a, b) => a.value - b.value);
  byId("legend").insertBefore(legendRow.row, later.at(0)?.row ?? null);
  entries.set(value, legendRow);
  return legendRow;
}

const meetsThreshold = ({ properties: { score = 1 } }: MapFeature) => score >= slider.valueAsNumber;

export function isShown(feature: MapFeature): boolean {
  return meetsThreshold(feature) && getLegendRow(feature).toggle.checked;
}

function recount(): void {
  const counts = new Map<LegendRow, number>();
  for (const feature of found) {
    const legendRow = getLegendRow(feature);
    counts.set(legendRow, (counts.get(legendRow) ?? 0) + Number(meetsThreshold(feature)));
  }
  let shown = 0;
  for (const [{ count, toggle }, number] of counts) {
    count.textContent = number.toLocaleString("en");
    if (toggle.checked) shown += number;
  }
  setText("score-value", slider.valueAsNumber.toFixed(2));
  setText("download", `Download ${counted(shown, "feature")}`);
}

function refilter(): void {
  recount();
  layer.changed();
}

/** Draws the features that have arrived, and gives how many there are in all. */
export function flushResults(): number {
  clearTimeout(timer);
  timer = undefined;
  const olFeatures = found.slice(drawn).map((result) => {
    // Only its geometry is copied, since OpenLayers gives a meaning to some properties' names.
    const olFeature = format.readFeature({ ...result, properties: null }) as OlFeature;
    olFeature.set("result", result, true);
    return olFeature;
  });
  drawn = found.length;
  source.addFeatures(olFeatures);
  recount();
  return found.length;
}

export function addResult(feature: MapFeature): void {
  found.push(feature);
  timer ??= setTimeout(flushResults, DRAW_DELAY_MS);
}

export function clearResults(): void {
  [found, drawn] = [[], 0];
  source.clear(true);
  entries.clear();
  byId("legend").replaceChildren();
  byId("results").hidden = true;
}

/** `name` is what the download is called. */
export function beginResults(known: Class[], name: string): void {
  clearResults();
  [classes, fileName] = [known, `${name}.geojson`];
  slider.value = "0";
  recount();
  byId("results").hidden = false;
}

/** In parts, since the whole may be longer than a string can be. */
function download(): void {
  const lines = found.filter(isShown).map((feature, i) => `${i > 0 ? "," : ""}\n${JSON.stringify(feature)}`);
  const parts = ['{"type":"FeatureCollection","features":[', ...lines, "\n]}\n"];
  const href = URL.createObjectURL(new Blob(parts, { type: "application/geo+json" }));
  element("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

slider.oninput = refilter;
byId("download").onclick = download;
