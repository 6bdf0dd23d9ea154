// How a run is described to a worker, and how the worker starts it from that.

import { randomUUID } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { InferError } from "../../errors.js";
import { waitsOnServer } from "../../imagery/layers.js";
import { baseName } from "../../io/href.js";
import type { Model } from "../../model/model.js";
import { listWeightFiles } from "../../model/weights.js";
import { asksForUnsigned } from "../../node/aws/unsigned.js";
import { listNamedModels } from "../../node/package.js";
import { nodePlatform } from "../../node/platform.js";
import { FEATURE_OPTIONS, OPTIONS, type OptionName, type Options } from "../../options.js";
import { readModel } from "../../plan/load.js";
import { findPredecessor } from "../../plan/predecessor.js";
import type { Run } from "../../run/run.js";
import { startRunner, toModelRequest } from "../../run/runner.js";
import type { QueueJobSpec } from "./protocol.js";

export type StartedJob = Awaited<ReturnType<typeof startJob>>;

const listChecksums = (model: Model) => listWeightFiles(model).map(({ sha256 }) => sha256);

/** Each worker has its own hardware. Features reach it in a block's spec, so only the coordinator needs their source. */
const isShared = (name: OptionName) =>
  OPTIONS[name].stage !== "session" && !FEATURE_OPTIONS.some((one) => one === name);

export function toJobSpec({ model, plan, io }: Run, item: string, given: Options, runId: string): QueueJobSpec {
  const located = nodePlatform.locateItem(item);
  const shared = Object.entries(given).filter(([name]) => isShared(name as OptionName));
  return {
    launchId: randomUUID(),
    runId,
    // Each worker has the named items, wherever it is installed.
    item: listNamedModels().get(item) === located ? item : located,
    options: { ...Object.fromEntries(shared), model: given.model && nodePlatform.locate(given.model) },
    checksums: listChecksums(model),
    pipeline: plan.pipeline,
    // Of what is in memory, only documents can be here, and those the plan has read. A coordinator that signs nothing,
    // as the service does not for a client's address, must not have that done with a worker's keys.
    access: { ...io.access, blobs: undefined, unsigned: asksForUnsigned(process.env) },
    remoteImagery: plan.scenes.some(({ scene }) => waitsOnServer(scene)),
  };
}

/** Fetches and checks the model as any run would, and starts it on this machine's own `hardware`. */
export async function startJob(spec: QueueJobSpec, hardware: Options, warn: (message: string) => void) {
  const { runId, pipeline, access, remoteImagery } = spec;
  const options = { ...spec.options, ...hardware };
  const request = toModelRequest(nodePlatform, spec.item, options, { warn });
  const latest = await readModel(...request);
  const isExpected = (model: Model) => isDeepStrictEqual(listChecksums(model), spec.checksums);
  // The coordinator may be finishing a folder that an earlier version of the item began.
  const model = isExpected(latest) ? latest : await findPredecessor(request, spec.checksums[0], isExpected);
  if (!model) {
    const file = baseName(latest.weights.href);
    const [found, expected] = [listChecksums(latest), spec.checksums].map((checksums) => checksums.join(", "));
    throw new InferError("checksum", `${file} has the checksum ${found} here, and ${expected} on the coordinator.`, {
      hint: "Give every machine the same model file.",
    });
  }
  const { sessionPool, provider, close } = await startRunner(nodePlatform, model, options, { warn });
  const handle = sessionPool.startRun({ pipeline, access }, remoteImagery, { warn });
  return {
    runId,
    summary: `${model.name} on ${provider}`,
    /** How many blocks it runs at once. */
    slots: sessionPool.capacity(remoteImagery),
    runBlock: handle.runBlock,
    end: () => handle.end().finally(close),
  };
}
