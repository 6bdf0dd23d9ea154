// The properties of one feature, chosen by a click or a key.
import type OlFeature from "ol/Feature.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Stroke, Style } from "ol/style.js";
import { byId, setFacts } from "./dom.js";
import { map } from "./map.js";
import { getResult, isShown, layer, source } from "./results.js";

const MAX_VALUE_LENGTH = 400;
/** How many pixels from a line or a point a click may land. */
const HIT_TOLERANCE = 8;

const stroke = new Stroke({ color: "#fff", width: 3 });
const selection = new VectorSource();

function formatValue(value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value, null, 1);
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

function select(olFeature?: OlFeature | null): void {
  selection.clear();
  byId("inspector").hidden = !olFeature;
  if (!olFeature) return;
  selection.addFeature(olFeature);
  setFacts(
    "properties",
    Object.entries(getResult(olFeature).properties).map(([name, value]) => [name, formatValue(value)]),
  );
}

const visible = (olFeature: OlFeature) => isShown(getResult(olFeature));

/** By geometry, since OpenLayers' hit detection would read the layer back from its canvas. */
function findFeatureAt(point: number[], tolerance: number): OlFeature | undefined {
  const under = source.getFeaturesAtCoordinate(point).findLast(visible);
  if (under) return under;
  const nearest = source.getClosestFeatureToCoordinate(point, visible);
  const [x, y] = nearest?.getGeometry()?.getClosestPoint(point) ?? [];
  return nearest && Math.hypot(x - point[0], y - point[1]) <= tolerance ? nearest : undefined;
}

export function startInspector(): void {
  const view = map.getView();
  map.addLayer(
    new VectorLayer({ source: selection, style: new Style({ stroke, image: new Circle({ radius: 7, stroke }) }) }),
  );
  map.on("click", ({ coordinate }) => select(findFeatureAt(coordinate, HIT_TOLERANCE * (view.getResolution() ?? 0))));
  byId("map").addEventListener("keydown", ({ key, target, currentTarget }) => {
    if (key === "Enter" && target === currentTarget) select(findFeatureAt(view.getCenter() ?? [0, 0], Infinity));
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && select());
  byId("inspector-close").onclick = () => {
    select();
    byId("map").focus();
  };
  // A feature that is filtered out, or cleared by a new run, is deselected.
  layer.on("change", () => {
    if (selection.getFeatures().some((olFeature) => !source.hasFeature(olFeature) || !visible(olFeature))) select();
  });
}
