// A resume folder is finished by the version of the model that began it, so that an upgrade costs no finished blocks.
import { nodePlatform } from "../node/platform.js";
import type { Options } from "../options.js";
import type { LegacyChoices } from "../plan/context.js";
import { findPredecessor } from "../plan/predecessor.js";
import { resolveModel } from "../plan/resolve.js";
import type { RunHooks } from "../run/platform.js";
import { type Runner, startRunner, toModelRequest } from "../run/runner.js";
import { countModelChanges, getModelDigest } from "./fingerprint.js";
import type { Manifest } from "./manifest.js";
import type { Fingerprint } from "./stored.js";

export const findLegacyChoices = ({ format, fingerprint }: Manifest): LegacyChoices => ({
  freeTileByTask: format === 1,
  withoutKeypoints: !fingerprint.plan.outputs.includes("keypoints"),
  withoutLargerTiles: fingerprint.plan.enlargement === undefined,
});

/** Starts a predecessor of the runner's item, if one is nearer to what the folder records. The caller must close it. */
export async function startEarlierVersion(
  recorded: Fingerprint,
  { runner, item, options }: { runner: Runner; item: string; options?: Options },
  hooks: RunHooks,
): Promise<Runner | undefined> {
  const countChanges = (model: Runner["model"]) =>
    countModelChanges(recorded, resolveModel({ ...runner, model }, { options }));
  const changes = countChanges(runner.model);
  if (changes === 0) return undefined;
  const request = toModelRequest(nodePlatform, item, runner.options, hooks);
  const model = await findPredecessor(request, getModelDigest(recorded), (model) => countChanges(model) < changes);
  return model && startRunner(nodePlatform, model, runner.options, hooks);
}
