// The properties of one feature, chosen by a click, a key or the review.
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Stroke, Style } from "ol/style.js";
import { stringifyExactly } from "../../base/big-integers.js";
import { byId, onClick, setFacts, setShown, setText } from "../dom.js";
import { toOlFeature } from "../map/areas.js";
import { isDrawing } from "../map/draw.js";
import { map, Z_INDEX } from "../map/map.js";
import { findFeatureAt, findNearestFeature } from "./feature-layer.js";
import { type FoundFeature, getResults, isShown, notify, onResults } from "./store.js";

const MAX_VALUE_LENGTH = 400;
/** How many pixels from a line or a point a click may land. */
const HIT_TOLERANCE = 8;

const stroke = new Stroke({ color: "#fff", width: 3 });
const selection = new VectorSource();
const listeners: ((found?: FoundFeature) => void)[] = [];
let selected: FoundFeature | undefined;

export const onSelect = (listener: (typeof listeners)[number]): void => void listeners.push(listener);

function formatValue(value: unknown): string {
  const text = typeof value === "string" ? value : stringifyExactly(value).replaceAll(",", ", ");
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

function showVerdict(): void {
  byId("verdict").hidden = selected?.verdict !== "rejected";
  setText("reject", selected?.verdict === "rejected" ? "Restore" : "Reject");
}

export function select(found?: FoundFeature): void {
  selected = found;
  selection.clear();
  setShown("inspector", found !== undefined, "map");
  if (found) {
    selection.addFeature(toOlFeature(found.feature));
    const properties = Object.entries(found.feature.properties);
    setFacts(
      "properties",
      properties.map(([name, value]) => [name, formatValue(value)]),
    );
    showVerdict();
  }
  for (const listener of listeners) listener(found);
}

export function judge(found: FoundFeature, verdict: FoundFeature["verdict"]): void {
  const results = getResults();
  const isChanged = (found.verdict === "rejected") !== (verdict === "rejected");
  found.verdict = verdict;
  if (!results || !isChanged) return;
  results.hasUnsavedReview = true;
  showVerdict();
  notify("filter");
}

export function startInspector(): void {
  const view = map.getView();
  const style = new Style({ stroke, image: new Circle({ radius: 7, stroke }) });
  const getReach = () => HIT_TOLERANCE * (view.getResolution() ?? 0);
  map.addLayer(new VectorLayer({ source: selection, style, zIndex: Z_INDEX.selection }));
  map.on("click", ({ coordinate }) => {
    if (!isDrawing()) select(findFeatureAt(coordinate, getReach()));
  });
  byId("map").addEventListener("keydown", ({ key, target, currentTarget }) => {
    if (key !== "Enter" || target !== currentTarget || isDrawing()) return;
    const middle = view.getCenter() ?? [0, 0];
    select(findFeatureAt(middle, getReach()) ?? findNearestFeature(middle));
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && !document.querySelector("dialog[open]") && select());
  onClick("inspector-close", () => select());
  onClick("reject", () => selected && judge(selected, selected.verdict === "rejected" ? undefined : "rejected"));
  // A feature that is filtered out, or cleared by a new run, is deselected.
  onResults((change, results) => {
    if (selected && (change === "replaced" || !results || !isShown(selected, results))) select();
  });
}
