import type { Feature } from "../../vector/feature.js";
import type { PictureView } from "./view.js";

/** A vertex nearer than this to the last, in the picture's pixels, would not show. */
const SHORTEST_STEP = 0.75;
/** A polygon that spans fewer pixels than this gets a finer outline, or it would be nothing but outline. */
const SMALL_SPAN = 12;
/** Land cover can have more holes in one region than this. Outlining the small ones would take a gigabyte. */
const MANY_RINGS = 1000;
const CASING = "#10141a";
/** Ultralytics takes a keypoint of less confidence for a hidden one. */
const VISIBLE_KEYPOINT = 0.5;

/** SVG path data, and the longer side of its bounding box. */
export function toPathData(path: ArrayLike<number>, view: PictureView): [data: string, span: number] {
  const points: string[] = [];
  let [lastX, lastY, left, top, right, bottom] = [Infinity, Infinity, Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < path.length; i += 2) {
    const [x, y] = view.fromLonLat(path[i], path[i + 1]);
    const shows = Math.hypot(x - lastX, y - lastY) >= SHORTEST_STEP || i + 2 === path.length;
    if (!shows || !Number.isFinite(x + y)) continue;
    points.push(`${Math.round(x * 10) / 10} ${Math.round(y * 10) / 10}`);
    [lastX, lastY] = [x, y];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  return points.length > 0 ? [`M${points.join(" ")}`, Math.max(right - left, bottom - top)] : ["", 0];
}

/** A feature as SVG elements, for `wrapInSvg`. Where its colour stands for a number, that needs a `solid` fill to be read. */
export function drawFeature(feature: Feature, hex: string, view: PictureView, solid = false): string {
  const elements = drawGeometry(feature, hex, view) + drawKeypoints(feature, hex, view);
  return solid ? `<g fill-opacity="0.75">${elements}</g>` : elements;
}

/** A zone may have a property of this name too, with anything in it. */
function drawKeypoints({ properties: { keypoints } }: Feature, hex: string, view: PictureView): string {
  if (!Array.isArray(keypoints)) return "";
  const visible = keypoints.filter((point) => Array.isArray(point) && (point[2] ?? 1) >= VISIBLE_KEYPOINT);
  const dots = visible.map(([lon, lat]) => toPathData(Float64Array.of(lon, lat), view)[0]).filter(Boolean);
  return dots.length > 0 ? drawCased(`${dots.join("h0")}h0`, hex, 4) : "";
}

/** A dark casing lets lines and points show on any imagery. */
export function drawCased(data: string, hex: string, width: number): string {
  const stroke = (paint: string, width: number) =>
    `<path d="${data}" fill="none" stroke="${paint}" stroke-width="${width}"/>`;
  return stroke(CASING, width + Math.min(width, 2.5)) + stroke(hex, width);
}

function drawGeometry({ kind, parts }: Feature, hex: string, view: PictureView): string {
  if (parts.length === 0) return "";
  const paths = parts.flat().map((path) => toPathData(path, view));
  if (kind === "polygon") {
    const rings = (list: typeof paths) => list.map(([ring]) => ring && `${ring}Z`).join("");
    const outline = `stroke="${hex}" stroke-width="${paths[0][1] < SMALL_SPAN ? 0.8 : 1.6}"`;
    if (paths.length <= MANY_RINGS) return `<path d="${rings(paths)}" fill="${hex}" ${outline}/>`;
    const [seen, large] = [SHORTEST_STEP, SMALL_SPAN].map((least) => paths.filter(([, span]) => span >= least));
    return `<path d="${rings(seen)}" fill="${hex}"/><path d="${rings(large)}" fill="none" ${outline}/>`;
  }
  // A point is a line of no length, with round ends.
  const data = paths.map(([path]) => (path && kind === "point" ? `${path}h0` : path)).join("");
  return drawCased(data, hex, kind === "point" ? 7 : 2.5);
}

export function wrapInSvg(elements: string, { width, height }: PictureView): string {
  const style = 'fill-opacity="0.28" fill-rule="evenodd" stroke-linejoin="round" stroke-linecap="round"';
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ${style}>${elements}</svg>`;
}
