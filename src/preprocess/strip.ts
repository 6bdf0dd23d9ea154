import type { Kernels } from "../engine/kernels.js";
import type { Size, Window } from "../geo/grid.js";
import { MISSING, PRESENT } from "../imagery/raster.js";
import { clearPlanes, offsetPlanes, type Planes, type Presence, reservePlanes } from "./resample.js";
import type { Sampler } from "./sampler.js";

/** One row of tiles on the working grid. It slides down a range, and reads each pixel once. */
export interface Strip {
  moveTo(y: number, height: number): Promise<void>;
  /** The planes, from a corner inside the strip. */
  planesAt(x: number, y: number): Planes;
  /** What is present in a window inside the strip. */
  presence(window: Window): Presence;
}

export function createStrip(kernels: Kernels, sampler: Sampler, left: number, size: Size): Strip {
  const { width } = size;
  const planes = reservePlanes(kernels, "strip", size, sampler.planeCount);
  /** Each row's presence. Rows with nothing present hold stale values until a tile needs them. */
  let rows: Presence[] = [];
  let top = 0;

  async function moveTo(y: number, height: number): Promise<void> {
    const kept = rows.slice(y - top, y - top + height);
    if (kept.length > 0) {
      const memory = kernels.view(Uint8Array, planes.address, sampler.planeCount * planes.planeBytes);
      for (let to = 0; to < memory.length; to += planes.planeBytes) {
        const from = to + (y - top) * planes.rowBytes;
        memory.copyWithin(to, from, from + kept.length * planes.rowBytes);
      }
    }
    const fresh = { x: left, y: y + kept.length, width, height: height - kept.length };
    const presence = fresh.height > 0 ? await sampler.fill(fresh, offsetPlanes(planes, 0, kept.length)) : "none";
    const added: Presence[] = new Array(fresh.height).fill(presence);
    for (let i = 0; typeof presence !== "string" && i < added.length; i++)
      added[i] = presence.subarray(i * width, (i + 1) * width);
    rows = kept.concat(added);
    top = y;
    if (!rows.includes("none") || rows.every((row) => row === "none")) return;
    rows.forEach((row, i) => {
      if (row === "none") clearPlanes(kernels, offsetPlanes(planes, 0, i), sampler.planeCount, { width, height: 1 });
    });
  }

  function presence(window: Window): Presence {
    const within = rows.slice(window.y - top, window.y - top + window.height);
    if (within.every((row) => row === "all")) return "all";
    if (within.every((row) => row === "none")) return "none";
    const mask = new Uint8Array(window.width * window.height);
    const x = window.x - left;
    within.forEach((row, i) => {
      if (row === "all") mask.fill(PRESENT, i * window.width, (i + 1) * window.width);
      else if (row !== "none") mask.set(row.subarray(x, x + window.width), i * window.width);
    });
    if (!mask.includes(PRESENT)) return "none";
    return mask.includes(MISSING) ? mask : "all";
  }

  return { moveTo, planesAt: (x, y) => offsetPlanes(planes, x - left, y - top), presence };
}
