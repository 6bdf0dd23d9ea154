// The outlines of the vector files that were given.
import type { Feature as GeoJsonFeature } from "geojson";
import OlFeature from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Stroke, Style } from "ol/style.js";
import type { GivenEntry, VectorUse } from "../inputs/entry.js";
import { fitBounds, map, Z_INDEX } from "./map.js";

/** With a dark casing, so that it shows on snow and on forest alike. */
function createOutline(color: string, width: number, lineDash?: number[]): Style[] {
  return [new Stroke({ color: "#000a", width: width + 2 }), new Stroke({ color, width, lineDash })].map(
    (stroke) => new Style({ stroke, image: new Circle({ radius: 4, stroke }) }),
  );
}

export const OUTLINES: Record<VectorUse, Style[]> = {
  aoi: createOutline("#fff", 2, [8, 6]),
  features: createOutline("#fff", 1),
  exclude: createOutline("#9aa6b5", 1, [2, 4]),
};

const format = new GeoJSON({ featureProjection: "EPSG:3857" });
const layers = new Map<GivenEntry, { layer: VectorImageLayer; shapes: GivenEntry["shapes"] }>();

/** Only the geometry is copied, since OpenLayers gives a meaning to some properties' names. */
export const toOlFeature = ({ geometry }: GeoJsonFeature): OlFeature =>
  new OlFeature((geometry && format.readGeometry(geometry)) ?? undefined);

/** With `isAlone` there is no imagery to look at, and the map goes to each file as it is read. */
export function showAreas(entries: GivenEntry[], isAlone: boolean): void {
  for (const [entry, { layer, shapes }] of layers) {
    if (entries.includes(entry) && entry.shapes === shapes) continue;
    map.removeLayer(layer);
    layers.delete(entry);
  }
  for (const entry of entries) {
    const { shapes, use } = entry;
    if (!shapes || !use) continue;
    if (!layers.has(entry)) {
      const source = new VectorSource({ features: shapes.features.map(toOlFeature) });
      const layer = new VectorImageLayer({ source, zIndex: Z_INDEX.areas });
      map.addLayer(layer);
      layers.set(entry, { layer, shapes });
      if (isAlone && shapes.bounds) fitBounds(shapes.bounds);
    }
    layers.get(entry)?.layer.setStyle(OUTLINES[use]);
  }
}
