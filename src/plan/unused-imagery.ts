/** Finds imagery that contributes no pixel, because it lies outside the AOI or under earlier files of a mosaic. */
import { redact } from "../assets/href.js";
import type { Io } from "../assets/io.js";
import { groupBy } from "../base/lists.js";
import { intersect, type Window, whole } from "../geo/grid.js";
import { describeUnused } from "../imagery/delivery.js";
import { mapWindow, type PixelMap, pixelMap } from "../imagery/footprints.js";
import { filesIn } from "../imagery/narrow.js";
import type { Buried } from "../imagery/read/probe.js";
import type { Layer, LayerFile, Scene } from "../imagery/scene.js";
import { DATES_REMEDY } from "../imagery/scenes/same-ground.js";
import type { Site } from "./make-plan.js";

/** How many cells are read, in all, to see whether files show through those above them. */
const MAX_CELLS = 64;

/** The part of a chip that lies in the AOI. */
interface Placement extends Buried {
  /** The imagery arguments that its files came from. */
  arguments: string[];
  /** The bounds of all that may hide it. */
  covers: Window[];
}

/** One warning for the arguments outside the AOI, and one for what is hidden. */
export async function doubtUnusedImagery(scenes: Scene[], sites: Site[], io: Io): Promise<string[]> {
  if (!sites.some(mayLeaveOut)) return [];
  const placements = (await Promise.all(sites.map(placeChips))).flat();
  const inArea = new Set(placements.flatMap((placement) => placement.arguments));
  const outside = [...listSceneArguments(scenes)].filter((argument) => !inArea.has(argument));
  const doubts = outside.length > 0 ? [describeUnused(outside, "That area is outside --bbox or --aoi.")] : [];

  const suspects = findSuspects(placements);
  if (suspects.length === 0) return doubts;
  const { hidden, isSampled } = await probe(suspects, io);
  const giving = new Set(placements.flatMap((placement) => (hidden.has(placement) ? [] : placement.arguments)));
  const names = [...hidden].flatMap((placement) => {
    const idle = placement.arguments.filter((argument) => !giving.has(argument));
    return idle.length > 0 ? idle : isUnderOne(placement) ? redact(placement.file.href) : [];
  });
  if (names.length === 0) return doubts;
  const why = `Earlier files cover all that area${isSampled ? ", as far as a sample shows" : ""}. ${DATES_REMEDY}`;
  return [...doubts, describeUnused([...new Set(names)], why)];
}

/** Lets a run of separate chips skip the check. */
const mayLeaveOut = ({ area, layout }: Site) =>
  area !== undefined || layout.scene.layers.some(({ files, hiddenBy }) => files.length > 1 || hiddenBy);

export function listSceneArguments(scenes: Scene[]): Set<string> {
  return new Set(scenes.flatMap(({ layers }) => layers.flatMap(({ files }) => listArguments(files))));
}

function listArguments(files: LayerFile[]): string[] {
  return files.flatMap(({ argument, mask }) => [argument ?? [], mask?.file.argument ?? []].flat());
}

/** The layers of one date have a file for each chip, in the same order, and one of them stands for all. */
async function placeChips({ layout: { scene, output }, area }: Site): Promise<Placement[]> {
  const placements: Placement[] = [];
  for (const layers of groupBy(scene.layers, ({ date }) => date)) {
    const layer = layers.find(({ hiddenBy }) => hiddenBy) ?? layers[0];
    const [toOutput, toLayer] = [await pixelMap(layer.grid, output), await pixelMap(output, layer.grid)];
    const mapped = mapPixels(toLayer, area?.window ?? whole(output));
    for (const [i, file] of layer.files.entries()) {
      const window = intersect(file.window, mapped);
      if (!window || (area && !area.touches(mapPixels(toOutput, window)))) continue;
      const own = listArguments(layers.map(({ files }) => files[i]));
      placements.push({ layer, file, window, arguments: own, ...findCovers(layer, file, window) });
    }
  }
  return placements;
}

/** The whole pixels that a window touches on another grid of its CRS. */
function mapPixels(map: PixelMap, window: Window): Window {
  const { x, y, width, height } = mapWindow(map, window) ?? window;
  // Rounding must not add a pixel.
  const [left, top] = [x, y].map((edge) => Math.floor(edge + 1e-6));
  const [right, bottom] = [x + width, y + height].map((edge) => Math.ceil(edge - 1e-6));
  return { x: left, y: top, width: right - left, height: bottom - top };
}

function findCovers(layer: Layer, file: LayerFile, window: Window): Pick<Placement, "earlier" | "covers"> {
  const near = filesIn(layer, window);
  const earlier = near.slice(0, near.indexOf(file));
  return { earlier, covers: [...earlier, ...(layer.hiddenBy ?? [])].map((cover) => cover.window) };
}

/**
 * The chips that may be hidden and deserve a warning. Among overlapping chips it is normal that one lies under several
 * others, unless its argument contributes nothing else.
 */
function findSuspects(placements: Placement[]): Placement[] {
  const giving = new Set<string>();
  const isIdle = (placement: Placement) => placement.arguments.some((argument) => !giving.has(argument));
  for (const placement of placements) {
    if (!isIdle(placement) || isCovered(placement.window, placement.covers)) continue;
    for (const argument of placement.arguments) giving.add(argument);
  }
  return [...placements.filter(isIdle), ...placements.filter((chip) => !isIdle(chip) && isUnderOne(chip))];
}

const isUnderOne = ({ file, covers }: Placement) => covers.some((cover) => isCovered(file.window, [cover]));

function isCovered(window: Window, covers: Window[]): boolean {
  let bare = [window];
  for (const cover of covers) bare = bare.flatMap((part) => subtract(part, cover));
  return bare.length === 0;
}

/** What is left above, below, left and right. */
function subtract(window: Window, hole: Window): Window[] {
  const inner = intersect(window, hole);
  if (!inner) return [window];
  const [right, bottom] = [inner.x + inner.width, inner.y + inner.height];
  return [
    { ...window, height: inner.y - window.y },
    { ...window, y: bottom, height: window.y + window.height - bottom },
    { ...inner, x: window.x, width: inner.x - window.x },
    { ...inner, x: right, width: window.x + window.width - right },
  ].filter(({ width, height }) => width > 0 && height > 0);
}

/** Suspects past the budget are assumed to be visible. */
async function probe(suspects: Placement[], io: Io): Promise<{ hidden: Set<Placement>; isSampled: boolean }> {
  // Most runs read nothing on this thread.
  const { createReader } = await import("../imagery/read/reader.js");
  const { probeFile } = await import("../imagery/read/probe.js");
  const reader = createReader(io);
  const probed = suspects.slice(0, MAX_CELLS);
  const hidden = new Set<Placement>();
  let isSampled = probed.length < suspects.length;
  try {
    for (const suspect of probed) {
      const verdict = await probeFile(reader, suspect, Math.floor(MAX_CELLS / probed.length));
      if (verdict !== "shows") hidden.add(suspect);
      isSampled ||= verdict === "unseen";
    }
  } finally {
    await reader.close();
  }
  return { hidden, isSampled };
}
