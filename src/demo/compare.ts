import { toInferError } from "../errors.js";
import type { Options } from "../options.js";
import { setStatus } from "./activity.js";
import { byId, element } from "./dom.js";
import { formatSpeed } from "./format.js";
import type { PageJob } from "./job.js";
import { toLoadOptions } from "./models/open.js";
import { client, describeProvider } from "./runtime.js";

const PROVIDERS = { webgpu: "WebGPU", cpu: "WebAssembly" };
const SECONDS_EACH = 1.5;

interface Timing {
  name: string;
  tilesPerSecond?: number;
  failure?: string;
}

async function timeModel({ given, imagery }: PageJob, options: Options, signal: AbortSignal): Promise<Timing> {
  const { model, beginRun } = await client.open(given.sources, { ...toLoadOptions(given, options), signal });
  try {
    const { steps } = await beginRun(imagery, { header: {}, ...options, signal });
    const tilesPerSecond = await steps.measureSpeed(SECONDS_EACH);
    const name = await describeProvider(model.provider);
    return tilesPerSecond ? { name, tilesPerSecond } : { name, failure: "No tile with imagery was found to time." };
  } finally {
    await model.close();
  }
}

function show(timings: Timing[]): void {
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
export async function compareProviders(job: PageJob, signal: AbortSignal): Promise<void> {
  const timings: Timing[] = [];
  clearComparison();
  for (const provider of ["cpu", "webgpu"] as const) {
    setStatus(`Timing ${PROVIDERS[provider]}`);
    try {
      timings.push(await timeModel(job, { ...job.options, provider }, signal));
    } catch (error) {
      const { code, message } = toInferError(error);
      if (code === "aborted") throw error;
      timings.push({ name: PROVIDERS[provider], failure: message });
    }
    show(timings);
  }
  setStatus("Compared");
}
