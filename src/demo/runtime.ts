import { createWebClient } from "../web/client.js";
import { probeWebGpu } from "../web/hardware.js";

/** The page shares the library's worker and runtime, which lie beside it. */
export const client = createWebClient({ worker: () => "mlm-infer-worker.js", wasm: () => "mlm-infer-runtime.wasm" });

export type OpenedModel = Awaited<ReturnType<typeof client.open>>;

/** Called only when a model runs on WebGPU, so there is an adapter. */
const isEmulated = async () => (await probeWebGpu()).state === "software";

export async function describeProvider(provider: string): Promise<string> {
  if (provider === "webgpu") return (await isEmulated()) ? "WebGPU (software)" : "WebGPU";
  return crossOriginIsolated ? "WebAssembly (threaded)" : "WebAssembly";
}
