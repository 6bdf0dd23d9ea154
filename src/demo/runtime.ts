import { createWebClient } from "../web/client.js";
import { surveyWebGpu } from "../web/hardware.js";

/** The page shares the library's worker and runtime, which lie beside it. */
export const client = createWebClient({ worker: () => "mlm-infer-worker.js", wasm: () => "mlm-infer-runtime.wasm" });

export type Opened = Awaited<ReturnType<typeof client.open>>;
export type Planned = Awaited<ReturnType<Opened["plan"]>>;

/** Called only when a model runs on WebGPU, so there is an adapter. */
const isEmulated = async () => (await surveyWebGpu()).state === "software";

export async function nameOfProvider(provider: string): Promise<string> {
  if (provider === "webgpu") return (await isEmulated()) ? "WebGPU (software)" : "WebGPU";
  return crossOriginIsolated ? "WebAssembly (threaded)" : "WebAssembly";
}
