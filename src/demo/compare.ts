import type { InferOptions } from "../api/types.js";
import { toInferError } from "../errors.js";
import { byId, element } from "./dom.js";
import { formatSpeed } from "./format.js";
import type { PageInputs, PageModel } from "./inputs.js";
import { client, describeProvider } from "./runtime.js";

const PROVIDERS = { webgpu: "WebGPU", cpu: "WebAssembly" };
const SECONDS_EACH = 1.5;

interface ProviderTiming {
  name: string;
  tilesPerSecond?: number;
  failure?: string;
}

type TimingJob = { model: PageModel; imagery: NonNullable<PageInputs["imagery"]> };

async function timeProvider(
  provider: keyof typeof PROVIDERS,
  job: TimingJob,
  options: InferOptions,
): Promise<ProviderTiming> {
  try {
    const { model, plan } = await client.open(job.model.item, { ...options, provider });
    try {
      const { call, remote, until } = await plan(job.imagery, { signal: options.signal });
      const tilesPerSecond = await until(remote.pace(call.id, SECONDS_EACH));
      const name = await describeProvider(provider);
      return tilesPerSecond ? { name, tilesPerSecond } : { name, failure: "No tile with imagery was found to time." };
    } finally {
      await model.close();
    }
  } catch (error) {
    const { code, message } = toInferError(error);
    if (code === "aborted") throw error;
    return { name: PROVIDERS[provider], failure: message };
  }
}

function show(timings: ProviderTiming[]): void {
  const max = Math.max(...timings.map(({ tilesPerSecond = 0 }) => tilesPerSecond));
  const rows = timings.flatMap(({ name, tilesPerSecond: value, failure }) => [
    element(
      "div",
      { className: "heading" },
      element("span", { textContent: name }),
      element("b", { textContent: value ? formatSpeed(value) : "" }),
    ),
    value
      ? element("progress", { max, value, ariaHidden: "true" })
      : element("p", { className: "faint", textContent: failure }),
  ]);
  byId("comparison").replaceChildren(...rows);
}

export const clearComparison = (): void => show([]);

/** Times each execution provider in turn, on the same tiles of the user's own imagery. */
export async function compareProviders(
  job: TimingJob,
  options: InferOptions,
  onStart: (name: string) => void,
): Promise<void> {
  const timings: ProviderTiming[] = [];
  clearComparison();
  for (const provider of ["cpu", "webgpu"] as const) {
    onStart(PROVIDERS[provider]);
    timings.push(await timeProvider(provider, job, options));
    show(timings);
  }
}
