// Starts a model on its rewritten graph: from the cache, or else from a worker. Either way it is the same graph.
import { free } from "../../base/memory.js";
import { hasUnorderedRows, isBatchable } from "../../decoders/choose.js";
import type { SessionSpec } from "../../engine/session.js";
import type { ResolvedModel } from "../../model/model.js";
import { countModelBytes } from "../../model/weights.js";
import type { Options } from "../../options.js";
import type { Platform } from "../platform.js";
import { guessRanges } from "../trial-tiles.js";
import { findDeviceEnds } from "./device-ends.js";
import type { RewriteRequest, StudiedRewrite } from "./request.js";
import { REWRITER_VERSION } from "./version.generated.js";

/** Rewriting holds a model several times over, so a larger one runs as it is. */
const MAX_MODEL_BYTES = 256 << 20;

/** A pass could mix up the tiles of a batch, and so two are tried, whatever the run's own batch size. */
function listBatches(model: ResolvedModel): RewriteRequest["trial"]["batches"] {
  const batched = model.inputs.every(({ axes }) => axes[0] === "batch");
  if (batched && model.batch.fixed) return [{ size: model.batch.fixed, fixed: true }];
  return (batched && isBatchable(model) ? [2, 1] : [1]).map((size) => ({ size, fixed: false }));
}

function toRequest({ hardware }: Platform, model: ResolvedModel, options: Options, spec: SessionSpec): RewriteRequest {
  const { weights, inputs, auxiliary, tile } = model;
  const externalData = Object.entries(weights.externalData).map(([location, { sha256 }]) => [location, sha256]);
  const [ranges, batches, detector] = [guessRanges(model, options), listBatches(model), hasUnorderedRows(model)];
  return {
    checksums: { model: weights.sha256, externalData: Object.fromEntries(externalData) },
    context: {
      provider: spec.provider,
      avx512: hardware.hasAvx512?.() ?? false,
      outputs: spec.outputs,
      ...findDeviceEnds(model, spec.provider),
    },
    trial: { inputs, auxiliary, tile, ranges, batches, detector },
  };
}

async function makeCacheKey({ hardware, rewrites }: Platform, spec: SessionSpec, request: RewriteRequest) {
  const device = spec.provider === "cpu" ? undefined : [spec.device, await hardware.detect(spec.provider)];
  return JSON.stringify([REWRITER_VERSION, rewrites.describeMachine(), device, request]);
}

async function rewriteAndCache({ pool, rewrites }: Platform, spec: SessionSpec, request: RewriteRequest, key: string) {
  const outcome = await pool.rewrite(spec, request);
  const paths = await rewrites.write(
    key,
    JSON.stringify({ ...outcome, model: undefined, weights: undefined }),
    outcome,
  );
  if (!outcome || !paths) return outcome;
  free(outcome.model);
  return { ...outcome, ...paths };
}

/** Whatever goes wrong in rewriting, the original starts, and shows any fault of the model's own. */
export async function startRewritten(
  platform: Platform,
  model: ResolvedModel,
  options: Options,
  spec: SessionSpec,
  workerCount: number,
) {
  /** `repaired` keeps it from sharing a session that was loaded from damaged weights. */
  async function start(rewritten?: StudiedRewrite, repaired = false) {
    const rewrite = rewritten && { passes: rewritten.passes, step: rewritten.step };
    const key = JSON.stringify([spec.key, rewrite, repaired]);
    const sessionPool = await platform.pool.start({ ...spec, key, rewritten }, workerCount);
    return { sessionPool, rewrite, locality: rewritten?.locality };
  }

  const takesImages = model.inputs.every(({ axes }) => axes.includes("height"));
  if (options.rewrite === false || !takesImages || countModelBytes(model) > MAX_MODEL_BYTES) return start();

  const request = toRequest(platform, model, options, spec);
  const cacheKey = await makeCacheKey(platform, spec, request);
  const cached = await platform.rewrites.read(cacheKey);
  if (cached) {
    const started = await start(cached.files && { ...JSON.parse(cached.record), ...cached.files });
    if (await cached.intact) return started;
    await started.sessionPool.close();
  }
  const rewritten = await rewriteAndCache(platform, spec, request, cacheKey).catch(() => undefined);
  return start(rewritten, cached !== undefined);
}
