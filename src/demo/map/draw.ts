// Drawing an area on the map, corner by corner.
import GeoJSON from "ol/format/GeoJSON.js";
import type Polygon from "ol/geom/Polygon.js";
import Draw from "ol/interaction/Draw.js";
import { byId, onClick, setEnabled, setShown } from "../dom.js";
import { OUTLINES } from "./areas.js";
import { map, measureWrap, revealMap } from "./map.js";

/** In pixels of the screen. Anything thinner is a line, or one corner marked twice. */
const LEAST_WIDTH = 1;

let hasArea = false;
const draw = new Draw({ type: "Polygon", style: OUTLINES.aoi, stopClick: true, finishCondition: () => hasArea });
let drawn = 0;

/** Not by the ring's area, in which the halves of one that crosses itself cancel out. */
function enclosesArea(sketch: Polygon): boolean {
  // A ring that is being drawn also has the pointer's place, and its first corner again.
  const [first, ...others] = sketch.getCoordinates()[0].slice(0, -2);
  const sides = others.map(([x, y]) => [x - first[0], y - first[1]]);
  const least = LEAST_WIDTH * (map.getView().getResolution() ?? 0);
  return sides.some(([x, y]) =>
    sides.some(([u, v]) => x * v - y * u > least * Math.max(Math.hypot(x, y), Math.hypot(u, v))),
  );
}

function setHasArea(state: boolean): void {
  hasArea = state;
  setEnabled("draw-finish", state);
}

export const isDrawing = (): boolean => draw.getActive();

function setDrawing(isActive: boolean): void {
  draw.setActive(isActive);
  setHasArea(false);
  setShown("drawing", isActive, "map");
  byId("map").classList.toggle("crosshair", isActive);
}

/** As if it had been dropped. */
function toFile(polygon: Polygon): File {
  const name = `Drawn area ${++drawn}`;
  polygon.translate(-measureWrap(polygon.getFirstCoordinate()[0]), 0);
  const geometry = new GeoJSON().writeGeometryObject(polygon, { featureProjection: "EPSG:3857", rightHanded: true });
  return new File([JSON.stringify({ type: "Feature", properties: { name }, geometry })], name);
}

export function startDrawing(receive: (area: File) => void): void {
  map.addInteraction(draw);
  setDrawing(false);
  draw.on("drawstart", ({ feature }) => {
    const polygon = feature.getGeometry() as Polygon;
    polygon.on("change", () => setHasArea(enclosesArea(polygon)));
  });
  draw.on("drawend", ({ feature }) => {
    receive(toFile((feature.getGeometry() as Polygon).clone()));
    setDrawing(false);
  });
  onClick("draw", () => {
    revealMap();
    setDrawing(true);
    byId("map").scrollIntoView({ block: "nearest" });
    byId("map").focus({ preventScroll: true });
  });
  onClick("draw-finish", () => draw.finishDrawing());
  onClick("draw-cancel", () => setDrawing(false));
  byId("map").addEventListener("keydown", ({ key, target, currentTarget }) => {
    if (key !== "Enter" || target !== currentTarget || !isDrawing()) return;
    draw.appendCoordinates([map.getView().getCenter() ?? [0, 0]]);
  });
  addEventListener("keydown", ({ key }) => key === "Escape" && isDrawing() && setDrawing(false));
}
