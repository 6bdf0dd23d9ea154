// The fraction of each zone that has valid pixels. It is measured exactly, since a zone may be smaller than a pixel.
import { clamp, sumAll } from "../../base/numbers.js";
import { geodesicArea } from "../../geo/ellipsoid.js";
import { crop, type Grid, toBox, toWindow, type Window, whole } from "../../geo/grid.js";
import { createPixelProjection, measureGsd } from "../../geo/ground.js";
import type { Projection } from "../../geo/project.js";
import { crossingAt } from "../../geometry/edges.js";
import { type Box, clipRings, measureBox, type Path, signedArea } from "../../geometry/plane.js";
import { TOUCH } from "../../geometry/prepared.js";
import { buildQuadtree } from "../../geometry/quadtree.js";
import { projectZones, type Zone } from "./grid-aoi.js";

/** The pixels of a window that are not nodata. */
export interface ValidPixels {
  window: Window;
  /** 1 for valid and 0 for nodata. Undefined when all are valid. */
  mask?: Uint8Array;
}

export interface AoiCoverage {
  /** Each zone's area in square metres. */
  sizes: number[];
  on(grid: Grid, projection: Projection): GridCoverage;
}

export interface GridCoverage {
  /** No pixel may be added twice. */
  add(pixels: ValidPixels): void;
  /** For each zone that intersects the grid, the fraction that has valid pixels. */
  shares(): Map<number, number>;
}

/** A share this large counts even if it is thinner than `TOUCH`, as it is where pixels are larger than zones. */
const SURE_SHARE = 0.01;

/** A zone's polygons must not overlap each other. */
export function createCoverage(sizes: number[], zonesNear: (box: Box) => Zone[]): AoiCoverage {
  function on(grid: Grid, projection: Projection): GridCoverage {
    const pixels = createPixelProjection(grid, projection);
    const near = buildQuadtree(projectZones(zonesNear, grid, pixels));
    const found = new Map<number, { share: number; deep: boolean }>();

    /** Square metres within rings that are in pixels. */
    function measureOnGround(rings: Path[]): number {
      // Around a pole a straight edge is far from straight in degrees, but pixels are all about the same size.
      if (pixels.poles.length > 0) {
        const [across, down] = measureGsd(crop(grid, toWindow(measureBox(rings))), projection);
        return Math.abs(sumAll(rings.map(signedArea))) * across * down;
      }
      const areas = rings.map((ring) => {
        const projected = new Float64Array(ring.length);
        for (let i = 0; i < ring.length; i += 2) projected.set(pixels.toLonLat(ring[i], ring[i + 1]), i);
        return geodesicArea(projected);
      });
      return Math.abs(sumAll(areas));
    }

    function measure({ window, mask }: ValidPixels) {
      const box = toBox(window);
      const sums = mask && sumRows(mask, window);
      return near(box).flatMap(({ zone, pathsNear }) => {
        const rings = clipRings(pathsNear(box), box);
        const area = sumAll(rings.map(signedArea));
        if (area === 0) return [];
        const valid = sums ? sumAll(rings.map((ring) => integrate(sums, window, ring))) : area;
        const { width, height } = toWindow(measureBox(rings));
        const share = ((valid / area) * measureOnGround(rings)) / sizes[zone];
        return { zone, share, deep: Math.abs(valid) > TOUCH * Math.max(width, height) };
      });
    }

    const counts = ({ share, deep }: { share: number; deep: boolean }) => deep || share >= SURE_SHARE;
    return {
      add(valid) {
        for (const { zone, share, deep } of measure(valid)) {
          const before = found.get(zone) ?? { share: 0, deep: false };
          found.set(zone, { share: before.share + share, deep: before.deep || deep });
        }
      },
      shares() {
        const reached = measure({ window: whole(grid) }).filter(counts);
        const shares = new Map(reached.map(({ zone }) => [zone, 0]));
        for (const [zone, total] of found) if (counts(total)) shares.set(zone, total.share);
        return shares;
      },
    };
  }

  return { sizes, on };
}

/** Prefix sums: for each row, the valid pixels to the left of each of its `width + 1` edges. */
function sumRows(mask: Uint8Array, { width, height }: Window): Int32Array {
  const sums = new Int32Array((width + 1) * height);
  for (let row = 0; row < height; row++) {
    for (let x = 0, at = row * (width + 1); x < width; x++, at++) sums[at + 1] = sums[at] + mask[row * width + x];
  }
  return sums;
}

/** The signed area of the valid pixels in a ring within the window. By Green's theorem, only its edges are walked. */
function integrate(sums: Int32Array, { x, y, width, height }: Window, ring: Path): number {
  const countLeft = (row: number, at: number) => {
    const column = clamp(Math.floor(at), 0, width - 1);
    const i = row * (width + 1) + column;
    return sums[i] + (at - column) * (sums[i + 1] - sums[i]);
  };
  const averageLeft = (row: number, from: number, to: number) => {
    if (from === to) return countLeft(row, from);
    let sum = 0;
    for (let start = from, end = from; start < to; start = end) {
      end = Math.min(Math.floor(start) + 1, to);
      sum += (end - start) * countLeft(row, (start + end) / 2);
    }
    return sum / (to - from);
  };
  let area = 0;
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
    const [x0, y0, x1, y1] = [ring[j] - x, ring[j + 1] - y, ring[i] - x, ring[i + 1] - y];
    const last = Math.min(Math.max(y0, y1), height);
    for (let top = Math.max(Math.min(y0, y1), 0), bottom = top; top < last; top = bottom) {
      bottom = Math.min(Math.floor(top) + 1, last);
      const [a, b] = [crossingAt(top, x0, y0, x1, y1), crossingAt(bottom, x0, y0, x1, y1)];
      area += Math.sign(y1 - y0) * (bottom - top) * averageLeft(Math.floor(top), Math.min(a, b), Math.max(a, b));
    }
  }
  return area;
}
