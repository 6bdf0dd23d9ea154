// Shows each plot's count, in a table and on the plot itself.
import OlFeature from "ol/Feature.js";
import Polygon from "ol/geom/Polygon.js";
import VectorLayer from "ol/layer/Vector.js";
import { fromLonLat } from "ol/proj.js";
import VectorSource from "ol/source/Vector.js";
import { Fill, Stroke, Style, Text } from "ol/style.js";
import { counted } from "../../base/format.js";
import { groupByKey } from "../../base/lists.js";
import { byId, element, setOptionalText } from "../dom.js";
import { formatCount } from "../format.js";
import { fitExtent, map, Z_INDEX } from "../map/map.js";
import { countPlots, type PlotCount } from "./plot-counts.js";
import { onResults, type PageResults } from "./store.js";

/** The download has all. */
const MAX_ROWS = 200;
/** A plot with less of its area covered says how much. */
const WHOLE = 0.995;

const source = new VectorSource();
const [fill, stroke] = [new Fill({ color: "#fff" }), new Stroke({ color: "#000", width: 4 })];
const text = new Text({ font: "700 15px Inter, sans-serif", fill, stroke, overflow: true });
const label = new Style({ text });
let outlines: Polygon[] = [];
let labels = new Map<number, string>();

map.addLayer(
  new VectorLayer({
    source,
    zIndex: Z_INDEX.labels,
    declutter: true,
    style(olFeature) {
      text.setText(labels.get(olFeature.get("zone")));
      return label;
    },
  }),
);

/** Of a run on the visible area, a plot may have imagery that was out of view. */
const describeCoverage = ({ isVisibleOnly }: PageResults) =>
  isVisibleOnly ? { none: "not run", share: "was run" } : { none: "no imagery", share: "has imagery" };

const formatValue = ({ found }: PlotCount, results: PageResults) =>
  found ? formatCount(found.length) : describeCoverage(results).none;

function createRow(count: PlotCount, results: PageResults): HTMLElement {
  const { zone, source, covered = 1 } = count;
  const percent = Math.max(1, Math.round(covered * 100));
  const share = covered > 0 && covered < WHOLE ? `${percent}% ${describeCoverage(results).share}` : undefined;
  const name = element("button", { type: "button", className: "link", textContent: results.preview.zones[zone].name });
  name.onclick = () => fitExtent(outlines[zone].getExtent());
  const note = element("span", { className: "faint", textContent: [source, share].filter(Boolean).join(", ") });
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, name, note),
    element("td", { textContent: formatValue(count, results) }),
  );
}

onResults((change, results) => {
  if (change === "raster") return;
  if (change === "replaced") {
    outlines = (results?.preview.zones ?? []).map(
      ({ rings }) => new Polygon(rings.map((ring) => ring.map((point) => fromLonLat(point)))),
    );
    source.clear(true);
    source.addFeatures(outlines.map((geometry, zone) => new OlFeature({ geometry, zone })));
  }
  const counts = results?.preview.givesFeatures ? countPlots(results) : [];
  byId("plots").hidden = counts.length === 0;
  if (!results) return;
  byId("plots-overlap").hidden = results.preview.zones.length < 2;
  byId("plot-rows").replaceChildren(...counts.slice(0, MAX_ROWS).map((count) => createRow(count, results)));
  setOptionalText(
    "plots-more",
    counts.length > MAX_ROWS ? `The download has all ${counted(counts.length, "row")}.` : "",
  );
  const byZone = [...groupByKey(counts, ({ zone }) => zone)];
  labels = new Map(byZone.map(([zone, own]) => [zone, own.map((count) => formatValue(count, results)).join(" / ")]));
  source.changed();
});
