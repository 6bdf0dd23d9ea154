import { createWebClient } from "../web/client.js";
import { probeWebGpu } from "../web/hardware.js";

/** The page shares the library's worker and runtime, which lie beside it. */
export const client = createWebClient({ worker: () => "mlm-infer-worker.js", wasm: () => "mlm-infer-runtime.wasm" });

/** Runs `use` with a signal that ends its calls when it is done, or when `signal` cancels it. */
export async function withCalls<T>(signal: AbortSignal, use: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const done = new AbortController();
  return use(AbortSignal.any([signal, done.signal])).finally(() => done.abort());
}

export async function describeProvider(provider: string): Promise<string> {
  if (provider === "webgpu") return (await probeWebGpu()).state === "software" ? "WebGPU (software)" : "WebGPU";
  return crossOriginIsolated ? "WebAssembly (threaded)" : "WebAssembly";
}
