import type { AcceleratorStatus, Hardware } from "../engine/providers.js";

/** ONNX Runtime's WebAssembly gains little from more threads in one session. */
const THREADS_PER_SESSION = 4;
/** Each worker has a copy of the runtime, and takes this much with a small model. */
const WORKER_BYTES = 250 << 20;
const MEMORY_PER_MODEL_BYTE = 4;
const MAX_WORKERS = 4;
/** Only Chromium reports the machine's memory. */
const DEFAULT_GIGABYTES = 4;

const cores = navigator.hardwareConcurrency || 1;

export async function probeWebGpu(): Promise<AcceleratorStatus> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
  if (!adapter) {
    const reason = isSecureContext ? "this browser offers no WebGPU adapter" : "WebGPU needs https or localhost";
    return { state: "absent", reason };
  }
  const { isFallbackAdapter, vendor, architecture, device, description } = adapter.info ?? {};
  const emulated = isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(`${architecture} ${description}`);
  if (emulated) return { state: "software", reason: "its adapter is a software one" };
  // A page is not told the driver's version. The browser's stands in for it.
  return {
    state: "ready",
    fingerprint: JSON.stringify([vendor, architecture, device, description, navigator.userAgent]),
  };
}

export const webHardware: Hardware = {
  cores,
  countSessions(modelBytes) {
    const gigabytes = (navigator as { deviceMemory?: number }).deviceMemory ?? DEFAULT_GIGABYTES;
    const room = Math.floor((gigabytes * 2 ** 30) / 4 / (WORKER_BYTES + MEMORY_PER_MODEL_BYTE * modelBytes));
    // Only a cross-origin isolated page has threads. Any other uses its cores through several workers' sessions.
    const wanted = crossOriginIsolated && modelBytes > 0 ? Math.ceil(cores / THREADS_PER_SESSION) : cores;
    return Math.max(1, Math.min(wanted, room, MAX_WORKERS));
  },
  detect: async (accelerator) =>
    accelerator === "webgpu" ? probeWebGpu() : { state: "absent", reason: "a browser has only webgpu and cpu" },
};
