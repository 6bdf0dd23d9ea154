import { openScenes } from "../imagery/open.js";
import type { ImageryRequest } from "../imagery/scene.js";
import type { Io } from "../io/io.js";
import type { ResolvedModel } from "../model/model.js";
import type { Options } from "../options.js";
import { checkPostprocess } from "../plan/postprocess.js";

type Warn = (message: string) => void;

/** Opens a run's vector files, and then its imagery: their bounds say which part of an archive is needed. */
export async function openInputs(
  model: ResolvedModel,
  hrefs: string[],
  options: Options,
  io: Io,
  warn: Warn,
  onBandChoice?: ImageryRequest["onBandChoice"],
) {
  const { bbox, exclude, features } = options;
  const aoi = bbox || options.aoi ? await (await import("../vector/aoi/aoi.js")).loadAoi(options, io, warn) : undefined;
  const exclusion = exclude
    ? await (await import("../vector/aoi/exclusion.js")).loadExclusion(exclude, io, warn)
    : undefined;
  const indexes = { aoi, exclusion };
  checkPostprocess(options, indexes, warn);
  const opened = features
    ? await (await import("./features/open.js")).openFeatures(model, options, indexes, io, warn)
    : undefined;
  // A given feature is seen with its surroundings, which may lie outside the AOI.
  const touchesAoi = options.aoi && !opened ? aoi?.touches : undefined;
  const request = {
    bands: model.preprocessing.bands,
    dates: model.dates,
    platform: model.platform,
    touchesAoi,
    onBandChoice,
  };
  const scenes = await openScenes(hrefs, request, { ...options, bbox: opened?.bbox ?? aoi?.bounds }, io, warn);
  return { ...indexes, given: opened?.given, scenes };
}
