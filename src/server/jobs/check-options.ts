// The checks of a run that need neither a file nor a trial of the model, and so can be made before a job is accepted.
import { ignore } from "../../base/ignore.js";
import { createClassFilter } from "../../decoders/classes.js";
import { crsFromText } from "../../geo/crs.js";
import type { Options } from "../../options.js";
import { isNativeCrs, readDstCrs } from "../../output/crs/choose.js";
import { fitToFeatures } from "../../plan/features/options.js";
import { checkPostprocessOptions } from "../../plan/postprocess.js";
import { resolveModel } from "../../plan/resolve.js";
import { planChannels } from "../../plan/scaling.js";
import type { Runner } from "../../run/runner.js";

/** Throws what the run would. Its warnings are left to the run. */
export async function checkOptions(runner: Runner, asked: Options, dates: number): Promise<void> {
  const { model, options: resolved } = resolveModel(runner, { options: asked, dates });
  const options = fitToFeatures(model, resolved, { ...runner.options, ...asked }, ignore);
  checkPostprocessOptions(options);
  planChannels(model, options);
  createClassFilter(options, model);
  const { srcCrs, dstCrs } = options;
  if (srcCrs !== undefined) await crsFromText(srcCrs);
  if (dstCrs !== undefined && !isNativeCrs(dstCrs)) await readDstCrs(dstCrs, []);
}
