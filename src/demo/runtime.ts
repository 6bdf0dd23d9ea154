import { createWebClient } from "../web/client.js";
import { probeWebGpu } from "../web/hardware.js";

/** The page shares the library's worker and runtime, which lie beside it. */
export const client = createWebClient({ worker: () => "mlm-infer-worker.js", wasm: () => "mlm-infer-runtime.wasm" });

export type OpenedModel = Awaited<ReturnType<typeof client.open>>;

export async function describeProvider(provider: string): Promise<string> {
  if (provider === "webgpu") return (await probeWebGpu()).state === "software" ? "WebGPU (software)" : "WebGPU";
  return crossOriginIsolated ? "WebAssembly (threaded)" : "WebAssembly";
}
