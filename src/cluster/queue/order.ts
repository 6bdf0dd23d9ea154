// How a run is described to a worker, and how the worker starts it from that.
import { randomUUID } from "node:crypto";
import { isRemote, nameOf } from "../../assets/href.js";
import { InferError } from "../../errors.js";
import { readModel } from "../../model/load.js";
import type { Model } from "../../model/model.js";
import { bundledModels } from "../../node/package.js";
import { nodePlatform } from "../../node/platform.js";
import { OPTIONS, type OptionName, type Options } from "../../options.js";
import type { Shift } from "../../run/pool.js";
import type { Run } from "../../run/run.js";
import { modelRequest, startRunner } from "../../run/runner.js";
import type { Order } from "./protocol.js";

/** A job that a worker has started. */
export interface Started extends Pick<Shift, "run" | "end"> {
  runId: string;
  summary: string;
  /** How many blocks it runs at once. */
  slots: number;
}

function checksumsOf({ weights }: Model): string[] {
  return [weights, ...Object.values(weights.externalData)].map(({ sha256 }) => sha256);
}

export function orderOf({ model, plan, io }: Run, item: string, given: Options, runId: string): Order {
  const located = nodePlatform.locateItem(item);
  const shared = Object.entries(given).filter(([name]) => OPTIONS[name as OptionName].group !== "Hardware");
  return {
    session: randomUUID(),
    runId,
    // Each worker has the bundled models, wherever it is installed.
    item: bundledModels().get(item) === located ? item : located,
    options: { ...Object.fromEntries(shared), model: given.model && nodePlatform.locate(given.model) },
    checksums: checksumsOf(model),
    procedure: plan.procedure,
    access: io.access,
    remoteImagery: plan.layouts.some(({ scene }) =>
      scene.layers.some(({ files }) => !files[0] || isRemote(files[0].href)),
    ),
  };
}

/** Fetches and checks the model as any run would, and starts it on this machine's own `hardware`. */
export async function startOrder(order: Order, hardware: Options, warn: (message: string) => void): Promise<Started> {
  const { runId, procedure, access, remoteImagery } = order;
  const options = { ...order.options, ...hardware };
  const model = await readModel(...modelRequest(nodePlatform, order.item, options, { warn }));
  const [found, expected] = [checksumsOf(model), order.checksums].map((checksums) => checksums.join(", "));
  if (found !== expected) {
    throw new InferError(
      "checksum",
      `${nameOf(model.weights.href)} has the checksum ${found} here, and ${expected} on the coordinator.`,
      { hint: "Give every machine the same model file." },
    );
  }
  const { engine, provider, close } = await startRunner(nodePlatform, model, options, { warn });
  const shift = engine.begin({ procedure, access }, remoteImagery);
  return {
    runId,
    summary: `${model.name} on ${provider}`,
    slots: engine.capacity(remoteImagery),
    run: shift.run,
    end: () => shift.end().finally(close),
  };
}
