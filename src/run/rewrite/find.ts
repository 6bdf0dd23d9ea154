// Finds a model's rewritten graph: in the cache, or else by asking a worker. Either way it is the same graph.
import { free } from "../../base/memory.js";
import { hasUnorderedRows, isBatchable } from "../../decoders/choose.js";
import type { RewrittenGraph, SessionSpec } from "../../engine/session.js";
import type { ResolvedModel } from "../../model/model.js";
import { countModelBytes } from "../../model/weights.js";
import type { Options } from "../../options.js";
import type { Platform } from "../platform.js";
import { guessRanges } from "../trial-tiles.js";
import { findDeviceEnds } from "./device-ends.js";
import type { RewriteRequest } from "./request.js";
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

async function readOrRewrite(platform: Platform, spec: SessionSpec, request: RewriteRequest) {
  const { hardware, pool, rewrites } = platform;
  const device = spec.provider === "cpu" ? undefined : [spec.device, await hardware.detect(spec.provider)];
  const key = JSON.stringify([REWRITER_VERSION, rewrites.describeMachine(), device, request]);
  const cached = await rewrites.read(key);
  if (cached) return cached.model && { ...JSON.parse(cached.record), model: cached.model };

  const outcome = await pool.rewrite(spec, request);
  const path = await rewrites.write(key, JSON.stringify({ ...outcome, model: undefined }), outcome?.model);
  if (!outcome || path === undefined) return outcome;
  free(outcome.model);
  return { ...outcome, model: path };
}

/** Undefined when the original is to run. It never fails: what is wrong with a model shows when the original starts. */
export async function findRewrite(
  platform: Platform,
  model: ResolvedModel,
  options: Options,
  spec: SessionSpec,
): Promise<RewrittenGraph | undefined> {
  const takesImages = model.inputs.every(({ axes }) => axes.includes("height"));
  if (options.rewrite === false || !takesImages || countModelBytes(model) > MAX_MODEL_BYTES) return undefined;
  return readOrRewrite(platform, spec, toRequest(platform, model, options, spec)).catch(() => undefined);
}
