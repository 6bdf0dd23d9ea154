import type { InferOptions } from "../api/types.js";
import { toInferError } from "../errors.js";
import { byId, element } from "./dom.js";
import type { Inputs, ModelInput } from "./inputs.js";
import { client, nameOfProvider } from "./runtime.js";
import { pace } from "./words.js";

const PROVIDERS = { webgpu: "WebGPU", cpu: "WebAssembly" };
const SECONDS_EACH = 1.5;

interface Trial {
  name: string;
  tilesASecond?: number;
  failure?: string;
}

type Job = { model: ModelInput; imagery: NonNullable<Inputs["imagery"]> };

async function timeOn(provider: keyof typeof PROVIDERS, job: Job, options: InferOptions): Promise<Trial> {
  try {
    const { model, plan } = await client.open(job.model.item, { ...options, provider });
    try {
      const { call, remote, until } = await plan(job.imagery, { signal: options.signal });
      const tilesASecond = await until(remote.pace(call.id, SECONDS_EACH));
      const name = await nameOfProvider(provider);
      return tilesASecond ? { name, tilesASecond } : { name, failure: "No tile with imagery was found to time." };
    } finally {
      await model.close();
    }
  } catch (error) {
    const { code, message } = toInferError(error);
    if (code === "aborted") throw error;
    return { name: PROVIDERS[provider], failure: message };
  }
}

function show(trials: Trial[]): void {
  const max = Math.max(...trials.map(({ tilesASecond = 0 }) => tilesASecond));
  const rows = trials.flatMap(({ name, tilesASecond: value, failure }) => [
    element(
      "div",
      { className: "heading" },
      element("span", { textContent: name }),
      element("b", { textContent: value ? pace(value) : "" }),
    ),
    value
      ? element("progress", { max, value, ariaHidden: "true" })
      : element("p", { className: "faint", textContent: failure }),
  ]);
  byId("comparison").replaceChildren(...rows);
}

export const clearComparison = (): void => show([]);

/** Times each execution provider in turn, on the same tiles of the user's own imagery. */
export async function compare(job: Job, options: InferOptions, onTrial: (name: string) => void): Promise<void> {
  const trials: Trial[] = [];
  clearComparison();
  for (const provider of ["cpu", "webgpu"] as const) {
    onTrial(PROVIDERS[provider]);
    trials.push(await timeOn(provider, job, options));
    show(trials);
  }
}
