// The features on the map, and which of them lies under a click.
import type { FeatureLike, default as OlFeature } from "ol/Feature.js";
import MultiPolygon from "ol/geom/MultiPolygon.js";
import Polygon from "ol/geom/Polygon.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Stroke, Style } from "ol/style.js";
import { minBy } from "../../base/lists.js";
import { toOlFeature } from "../map/areas.js";
import { map, measureWrap, Z_INDEX } from "../map/map.js";
import { getLook } from "./classes.js";
import { type FoundFeature, getResults, isShown, onResults } from "./store.js";

const stroke = new Stroke({ color: "#ff5147", width: 2, lineDash: [3, 4] });
const REJECTED = new Style({ stroke, image: new Circle({ radius: 5, stroke }) });

const source = new VectorSource();
const getFound = (olFeature: FeatureLike): FoundFeature => olFeature.get("found");
let drawn = 0;

function isVisible(olFeature: FeatureLike): boolean {
  const results = getResults();
  return results !== undefined && isShown(getFound(olFeature), results);
}

const layer = new VectorImageLayer({
  source,
  zIndex: Z_INDEX.features,
  style(olFeature) {
    const [found, results] = [getFound(olFeature), getResults()];
    if (!results || !isShown(found, results)) return undefined;
    return found.verdict === "rejected" ? REJECTED : getLook(found, results).style;
  },
});
map.addLayer(layer);

onResults((change, results) => {
  if (change === "filter") layer.changed();
  if (change === "replaced") {
    source.clear(true);
    drawn = 0;
  }
  const added = (results?.found ?? []).slice(drawn).map((found) => {
    const olFeature = toOlFeature(found.feature);
    olFeature.set("found", found, true);
    return olFeature;
  });
  drawn += added.length;
  if (added.length > 0) source.addFeatures(added);
});

/** A line or a point has none, and so wins over any polygon around it. */
function measureArea(olFeature: OlFeature): number {
  const geometry = olFeature.getGeometry();
  return geometry instanceof Polygon || geometry instanceof MultiPolygon ? Math.abs(geometry.getArea()) : 0;
}

function measureDistance(olFeature: OlFeature, point: number[]): number {
  const [x, y] = olFeature.getGeometry()?.getClosestPoint(point) ?? [Infinity, Infinity];
  return Math.hypot(x - point[0], y - point[1]);
}

/**
 * The smallest at a point, or else the nearest within `reach`, so that none can hide another.
 * By geometry, since OpenLayers' hit detection would read the layer back from its canvas.
 */
export function findFeatureAt([given, y]: number[], reach: number): FoundFeature | undefined {
  const x = given - measureWrap(given);
  const point = [x, y];
  const around = source.getFeaturesInExtent([x - reach, y - reach, x + reach, y + reach]).filter(isVisible);
  const near = around.filter((olFeature) => measureDistance(olFeature, point) <= reach);
  // What is too small to be hit exactly counts from nearby.
  const small = near.filter((each) => measureArea(each) < reach ** 2);
  const under = source.getFeaturesAtCoordinate(point).filter(isVisible);
  const smallest = under.length > 0 ? minBy(under, measureArea) : undefined;
  if (smallest && (small.length === 0 || small.includes(smallest))) return getFound(smallest);
  const candidates = small.length > 0 ? small : near;
  return candidates.length > 0 ? getFound(minBy(candidates, (each) => measureDistance(each, point))) : undefined;
}

export function findNearestFeature([x, y]: number[]): FoundFeature | undefined {
  const point = [x - measureWrap(x), y];
  const nearest = source.getClosestFeatureToCoordinate(point, isVisible);
  return nearest ? getFound(nearest) : undefined;
}
