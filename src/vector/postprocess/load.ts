import type { Outlines, PixelFrame } from "../shape.js";
import type { Postprocessor, ShapeSettings } from "./postprocess.js";
import { overhangs } from "./trim.js";

/** The same as `createPostprocessor`. Most runs have nothing for it to do, and so load neither its steps nor Clipper. */
export async function loadPostprocessor(
  settings: ShapeSettings,
  frame: PixelFrame,
  outlines?: Outlines,
): Promise<Postprocessor> {
  const { grow, fillHoles, simplify, regularize, disjoint, geometry, minArea } = settings;
  const isAsked = grow || fillHoles || simplify || regularize || disjoint || geometry === "line";
  const isNeeded = outlines === "separate" ? minArea : overhangs(frame);
  if (!isAsked && !isNeeded) return { add: (shapes) => shapes, finish: () => [] };
  return (await import("./postprocess.js")).createPostprocessor(settings, frame, outlines);
}
