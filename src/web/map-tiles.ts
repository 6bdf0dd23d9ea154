// Rasters as web map tiles. They are warped here, and not by the map, so that every CRS that can be run is shown.

import { type Grid, intersect, type Size, type Window, whole } from "../geo/grid.js";
import { computeUnwrappedBounds, createPixelProjection, type LonLatBounds, measureGsd } from "../geo/ground.js";
import { loadProjection, type Projection } from "../geo/project.js";
import { RADIANS } from "../geo/well-known.js";
import { unionBoxes } from "../geometry/plane.js";

/** A tile of the Web Mercator grid, and its side in pixels. */
export interface MapTileAddress {
  z: number;
  x: number;
  y: number;
  side: number;
}

export interface MapSource {
  grid: Grid;
  /** A window as RGBA, at its own size or smaller. Undefined if it is too large to draw. */
  render(window: Window, size: Size, hiddenClasses: number[]): Promise<Uint8ClampedArray | undefined>;
}

export type MapTiles = Awaited<ReturnType<typeof openMapTiles>>;

/** The warp is exact at the nodes of a mesh of this many cells each way, and bilinear between them. */
const MESH = 16;
const MAX_PICTURE_SIDE = 1024;
const MAX_LATITUDE = 85.06;
/** Hatching for imagery that is too large to draw at this zoom, as little-endian RGBA. */
const STRIPES = [0x60b8a394, 0x38b8a394];

function createTileProjection({ z, x, y, side }: MapTileAddress) {
  const world = side * 2 ** z;
  return {
    toLon: (column: number) => ((x * side + column) / world - 0.5) * 360,
    toLat: (row: number) => Math.atan(Math.sinh(Math.PI * (1 - (2 * (y * side + row)) / world))) / RADIANS,
    /** The pixels that cover some bounds. */
    toWindow([west, south, east, north]: LonLatBounds): Window | undefined {
      const [left, right] = [west, east].map((lon) => (lon / 360 + 0.5) * world - x * side);
      const [top, bottom] = [Math.min(north, MAX_LATITUDE), Math.max(south, -MAX_LATITUDE)].map(
        (lat) => (0.5 - Math.asinh(Math.tan(lat * RADIANS)) / (2 * Math.PI)) * world - y * side,
      );
      return intersect(getBoundingWindow([left, right], [top, bottom]), whole({ width: side, height: side }));
    },
  };
}

function getBoundingWindow(xs: number[], ys: number[]): Window {
  const [x, y] = [xs, ys].map((values) => Math.floor(Math.min(...values.filter(Number.isFinite))));
  const [right, bottom] = [xs, ys].map((values) => Math.ceil(Math.max(...values.filter(Number.isFinite))));
  return { x, y, width: right - x, height: bottom - y };
}

/** Where the mesh over a part of a tile lies in a scene's pixels, row by row. */
function projectMesh(address: MapTileAddress, part: Window, pixels: Projection) {
  const { toLon, toLat } = createTileProjection(address);
  const nodes = Array.from({ length: (MESH + 1) ** 2 }, (_, i) =>
    pixels.fromLonLat(
      toLon(part.x + (part.width * (i % (MESH + 1))) / MESH),
      toLat(part.y + (part.height * Math.floor(i / (MESH + 1))) / MESH),
    ),
  );
  return { xs: nodes.map(([x]) => x), ys: nodes.map(([, y]) => y) };
}

function interpolate(values: number[], u: number, v: number): number {
  const [column, row] = [Math.floor(u), Math.floor(v)];
  const at = row * (MESH + 1) + column;
  const top = values[at] + (values[at + 1] - values[at]) * (u - column);
  const bottom = values[at + MESH + 1] + (values[at + MESH + 2] - values[at + MESH + 1]) * (u - column);
  return top + (bottom - top) * (v - row);
}

/** Places rasters on the map. Where they overlap the first shows. */
export async function openMapTiles(sources: MapSource[]) {
  const scenes = await Promise.all(
    sources.map(async ({ grid, render }) => {
      const projection = await loadProjection(grid.crs);
      const pixels = createPixelProjection(grid, projection);
      const gsd = Math.min(...measureGsd(grid, projection));
      return { grid, render, pixels, gsd, bounds: computeUnwrappedBounds(grid, pixels) };
    }),
  );

  /** Fills the transparent pixels in a part of the map tile. True if the scene was too large to draw at this zoom. */
  async function paint(tile: Uint32Array, address: MapTileAddress, part: Window, index: number, hidden: number[]) {
    const { grid, render, pixels } = scenes[index];
    const { xs, ys } = projectMesh(address, part, pixels);
    const covered = getBoundingWindow(xs, ys);
    const window = intersect(covered, whole(grid));
    if (!window) return false;
    const scale = Math.sqrt((part.width * part.height) / (covered.width * covered.height));
    const [width, height] = [window.width, window.height].map((length) =>
      Math.min(Math.ceil(length * scale), length, MAX_PICTURE_SIDE),
    );
    const rgba = await render(window, { width, height }, hidden);
    const picture = rgba && new Uint32Array(rgba.buffer);

    for (let y = 0; y < part.height; y++) {
      const v = ((y + 0.5) * MESH) / part.height;
      for (let x = 0, at = (part.y + y) * address.side + part.x; x < part.width; x++, at++) {
        const u = ((x + 0.5) * MESH) / part.width;
        const column = Math.floor(((interpolate(xs, u, v) - window.x) * width) / window.width);
        const row = Math.floor(((interpolate(ys, u, v) - window.y) * height) / window.height);
        if (tile[at] >>> 24 === 0 && column >= 0 && column < width && row >= 0 && row < height)
          tile[at] = picture ? picture[row * width + column] : STRIPES[((part.x + x + part.y + y) >> 3) & 1];
      }
    }
    return !picture;
  }

  async function draw(address: MapTileAddress, hiddenClasses: number[] = []) {
    const tile = new Uint32Array(address.side ** 2);
    const { toWindow } = createTileProjection(address);
    let tooFar = false;
    for (const [index, { bounds }] of scenes.entries()) {
      const [west, south, east, north] = bounds;
      // A scene that crosses the antimeridian shows at both ends of the map.
      for (const turn of [0, -360, 360]) {
        const part = toWindow([west + turn, south, east + turn, north]);
        if (part && (await paint(tile, address, part, index, hiddenClasses))) tooFar = true;
      }
    }
    return { rgba: new Uint8ClampedArray(tile.buffer), tooFar };
  }

  const bounds = scenes.map((scene) => scene.bounds).reduce(unionBoxes);
  const finestGsd = scenes.reduce((finest, { gsd }) => Math.min(finest, gsd), Infinity);
  return { extent: { bounds, finestGsd }, draw };
}
