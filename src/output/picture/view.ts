import { clamp } from "../../base/numbers.js";
import { metresPerDegree } from "../../geo/ellipsoid.js";
import type { Affine, Grid, Size, Window } from "../../geo/grid.js";
import { apply, boundPoints, crop, intersect, invert, listCorners, whole } from "../../geo/grid.js";
import { createPixelProjection, measureGsd } from "../../geo/ground.js";
import { isGeographic, loadProjection, type Projection } from "../../geo/project.js";
import { WGS84, wrapLongitude } from "../../geo/well-known.js";
import { type Box, measureBox, type Path, type Point, padBox, unionBoxes } from "../../geometry/plane.js";
import type { RenderScene } from "../results.js";

/** A picture's longer side is the imagery's own, clamped to these. */
const [SMALLEST_SIDE, LARGEST_SIDE] = [1000, 1600];
const OUT_OF_SIGHT: Window = { x: -2, y: -2, width: 1, height: 1 };
/** Of a frame around features: the margin as a share of the longer side, and the least side in metres. */
const [MARGIN, LEAST_METRES] = [0.04, 50];
/** The least margin of imagery around given features. */
const LEAST_PIXELS = 16;
/** In degrees. */
const LARGEST_FRAME = 5;

/** A picture's grid: north-up in the first scene's CRS, with pixels that are square on the ground. */
export interface PictureView extends Size {
  /** In metres. */
  gsd: number;
  fromLonLat(lon: number, lat: number): Point;
  /** For each scene, from its pixels to the picture's. */
  transforms: Affine[];
}

/** Where a scene's corners lie in a grid's pixels. Undefined when that grid's CRS cannot show them. */
async function projectCorners(target: Projection, grid: Grid): Promise<Point[] | undefined> {
  const own = createPixelProjection(grid, await loadProjection(grid.crs));
  const corners = listCorners(whole(grid)).map((corner) => target.fromLonLat(...own.toLonLat(...corner)));
  return corners.flat().every(Number.isFinite) ? corners : undefined;
}

/** Maps each scene into one picture by an affine transform, which is exact within one CRS and close between two. */
export async function createPictureView(grids: Grid[]): Promise<PictureView> {
  const [first] = grids;
  const projection = await loadProjection(first.crs);
  const [a, b, , d, e] = first.transform;
  const [x, y] = apply(first.transform, first.width / 2, first.height / 2);
  const unit = Math.sqrt(Math.abs(a * e - b * d));
  const centre: Grid = { crs: first.crs, width: 0, height: 0, transform: [unit, 0, x, 0, -unit, y] };
  const [across, down] = measureGsd(centre, projection);
  const upright: Grid = { ...centre, transform: [(unit * down) / across, 0, x, 0, -unit, y] };
  const pixels = createPixelProjection(upright, projection);
  const toUpright = invert(upright.transform);

  const corners: (Point[] | undefined)[] = [];
  for (const grid of grids) {
    const own = listCorners(whole(grid)).map((corner) => apply(grid.transform, ...corner));
    // Longitudes go by way of the projection, which brings both sides of the antimeridian together.
    const direct = grid.crs.definition === first.crs.definition && !isGeographic(first.crs);
    corners.push(direct ? own.map((corner) => apply(toUpright, ...corner)) : await projectCorners(pixels, grid));
  }
  const box = boundPoints(corners.flatMap((points) => points ?? []));
  const longer = Math.max(box.width, box.height);
  const scale = clamp(longer, SMALLEST_SIDE, LARGEST_SIDE) / longer;
  const toPicture = ([x, y]: Point): Point => [(x - box.x) * scale, (y - box.y) * scale];

  return {
    width: Math.max(1, Math.round(box.width * scale)),
    height: Math.max(1, Math.round(box.height * scale)),
    gsd: down / scale,
    fromLonLat: (lon, lat) => toPicture(pixels.fromLonLat(lon, lat)),
    transforms: grids.map(({ width, height }, scene) => {
      const [[x0, y0], [x1, y1], [x2, y2]] = corners[scene]?.map(toPicture) ?? listCorners(OUT_OF_SIGHT);
      return [(x1 - x0) / width, (x2 - x0) / height, x0, (y1 - y0) / width, (y2 - y0) / height, y0];
    }),
  };
}

/** A grid in degrees that shows all these paths, on both sides of the antimeridian if that is the shorter way. */
export function framePaths(paths: Path[]): Grid {
  const boxes = paths.map((path) => measureBox([path]));
  const spanNear = (meridian: number) =>
    boxes.reduce<Box | undefined>((all, [west, south, east, north]) => {
      const turn = wrapLongitude((west + east) / 2, meridian) - (west + east) / 2;
      const box: Box = [west + turn, south, east + turn, north];
      return unionBoxes(all ?? box, box);
    }, undefined) ?? [0, 0, 0, 0];
  const [usual, pacific] = [spanNear(0), spanNear(180)];
  const [west, south, east, north] = pacific[2] - pacific[0] < usual[2] - usual[0] - 1 ? pacific : usual;
  const [across, down] = metresPerDegree(clamp((south + north) / 2, -89, 89));
  const longer = Math.max((east - west) * across, (north - south) * down, LEAST_METRES);
  // A row of features is not drawn as a sliver.
  const widen = (span: number, metres: number) => Math.max(span, longer / 3 / metres) + (2 * MARGIN * longer) / metres;
  const [wide, high] = [Math.min(widen(east - west, across), 360), widen(north - south, down)];
  const [top, bottom] = [high, -high].map((side) => clamp((south + north + side) / 2, -90, 90));
  const size = LARGEST_SIDE;
  const transform: Affine = [wide / size, 0, (west + east - wide) / 2, 0, (bottom - top) / size, top];
  return { crs: WGS84, width: size, height: size, transform };
}

/** The part of a grid that is in a frame of `framePaths`. Undefined if there is none. */
export async function cropToFrame(grid: Grid, frame: Grid): Promise<Grid | undefined> {
  const corners = await projectCorners(createPixelProjection(grid, await loadProjection(grid.crs)), frame);
  // The corners of a frame this large say little of where its edges run.
  if (!corners || frame.width * frame.transform[0] > LARGEST_FRAME) return grid;
  const [x, y, right, bottom] = padBox(measureBox([Float64Array.from(corners.flat())]), LEAST_PIXELS).map(Math.round);
  const window = intersect({ x, y, width: right - x, height: bottom - y }, whole(grid));
  return window && crop(grid, window);
}

/** Calls `visit` for each of the picture's pixels whose centre is in a window, with its index and the window's. */
export function forEachPixel(view: Size, transform: Affine, window: Window, visit: (to: number, from: number) => void) {
  const box = boundPoints(listCorners(window).map((corner) => apply(transform, ...corner)));
  const right = Math.min(view.width, Math.ceil(box.x + box.width));
  const bottom = Math.min(view.height, Math.ceil(box.y + box.height));
  const [a, b, c, d, e, f] = invert(transform);
  for (let y = Math.max(0, Math.floor(box.y)); y < bottom; y++) {
    for (let x = Math.max(0, Math.floor(box.x)); x < right; x++) {
      const column = Math.floor(a * (x + 0.5) + b * (y + 0.5) + c) - window.x;
      const row = Math.floor(d * (x + 0.5) + e * (y + 0.5) + f) - window.y;
      const inside = column >= 0 && column < window.width && row >= 0 && row < window.height;
      if (inside) visit(y * view.width + x, row * window.width + column);
    }
  }
}

/** Mosaics the scenes' imagery, as RGBA. Where they overlap the first shows. */
export async function paintImagery(view: PictureView, grids: Size[], render: RenderScene): Promise<Uint8ClampedArray> {
  const picture = new Uint8ClampedArray(4 * view.width * view.height);
  for (const [scene, grid] of grids.entries()) {
    const [a, b, c, d, e, f] = view.transforms[scene];
    const width = Math.max(1, Math.round(grid.width * Math.hypot(a, d)));
    const height = Math.max(1, Math.round(grid.height * Math.hypot(b, e)));
    const imagery = await render(scene, { width, height });
    const [across, down] = [grid.width / width, grid.height / height];
    const transform: Affine = [a * across, b * down, c, d * across, e * down, f];
    forEachPixel(view, transform, whole({ width, height }), (to, from) => {
      if (picture[4 * to + 3] > 0) return;
      for (let channel = 0; channel < 4; channel++) picture[4 * to + channel] = imagery[4 * from + channel];
    });
  }
  return picture;
}
