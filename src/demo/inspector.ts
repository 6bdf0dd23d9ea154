// The properties of one feature, chosen by a click or a key.
import type OlFeature from "ol/Feature.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Stroke, Style } from "ol/style.js";
import { byId, setFacts } from "./dom.js";
import { map } from "./map.js";
import { isShown, layer, resultOf, source } from "./results.js";

const MAX_VALUE_LENGTH = 400;
/** How many pixels from a line or a point a click may land. */
const REACH = 8;

const stroke = new Stroke({ color: "#fff", width: 3 });
const chosen = new VectorSource();

function textOf(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value, null, 1);
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

function choose(drawing?: OlFeature | null): void {
  chosen.clear();
  byId("inspector").hidden = !drawing;
  if (!drawing) return;
  chosen.addFeature(drawing);
  setFacts(
    "properties",
    Object.entries(resultOf(drawing).properties).map(([name, value]) => [name, textOf(value)]),
  );
}

const visible = (drawing: OlFeature) => isShown(resultOf(drawing));

/** By geometry, since OpenLayers' hit detection would read the layer back from its canvas. */
function drawingAt(place: number[], reach: number): OlFeature | undefined {
  const under = source.getFeaturesAtCoordinate(place).findLast(visible);
  if (under) return under;
  const nearest = source.getClosestFeatureToCoordinate(place, visible);
  const [x, y] = nearest?.getGeometry()?.getClosestPoint(place) ?? [];
  return nearest && Math.hypot(x - place[0], y - place[1]) <= reach ? nearest : undefined;
}

export function startInspector(): void {
  const view = map.getView();
  map.addLayer(
    new VectorLayer({ source: chosen, style: new Style({ stroke, image: new Circle({ radius: 7, stroke }) }) }),
  );
  map.on("click", ({ coordinate }) => choose(drawingAt(coordinate, REACH * (view.getResolution() ?? 0))));
  byId("map").addEventListener("keydown", ({ key, target, currentTarget }) => {
    if (key === "Enter" && target === currentTarget) choose(drawingAt(view.getCenter() ?? [0, 0], Infinity));
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && choose());
  byId("inspector-close").onclick = () => {
    choose();
    byId("map").focus();
  };
  // A feature that is filtered out, or cleared by a new run, is deselected.
  layer.on("change", () => {
    if (chosen.getFeatures().some((drawing) => !source.hasFeature(drawing) || !visible(drawing))) choose();
  });
}
