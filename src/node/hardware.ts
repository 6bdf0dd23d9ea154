// ONNX Runtime lists execution providers that it cannot start, and logs loudly when they fail. So we probe first.
import { availableParallelism, cpus, hostname, release, totalmem } from "node:os";
import { join } from "node:path";
import type { Accelerator, AcceleratorStatus, Hardware } from "../engine/providers.js";
import { diagnoseCuda, probeCuda } from "./gpu/cuda.js";
import { absent, fingerprintFile, readRuntimeVersion } from "./gpu/probe.js";
import { probeVulkan } from "./gpu/vulkan.js";
import { readProcessor } from "./processor.js";
import { readVerdict, writeVerdict } from "./store-cache.js";

/** A worker's memory with a small model, and a session's memory as a multiple of the model's file size. */
const WORKER_BYTES = 200 << 20;
const MODEL_GROWTH = 4;

/** How DirectML refuses the software adapter of a machine with no GPU. */
const NO_ADAPTER = /C0262002/i;

/** On macOS, drivers come with the system. Windows adds to this folder whenever it installs one. */
function probeSystemGpu(): AcceleratorStatus {
  const drivers = join(process.env.SystemRoot ?? "C:\\Windows", "System32/DriverStore/FileRepository");
  return {
    state: "ready",
    fingerprint: process.platform === "win32" ? `${hostname()} ${fingerprintFile(drivers)}` : "",
  };
}

const PROBES: Record<Accelerator, () => AcceleratorStatus> = {
  cuda: probeCuda,
  // Off Linux it uses the same GPU as Core ML or DirectML, whose failure has already been reported.
  webgpu: () => (process.platform === "linux" ? probeVulkan() : { ...probeSystemGpu(), hasGpu: false }),
  coreml: () => (process.platform === "darwin" ? probeSystemGpu() : absent("Core ML needs macOS")),
  dml: () => (process.platform === "win32" ? probeSystemGpu() : absent("DirectML needs Windows")),
};

export const nodeHardware: Hardware = {
  cores: availableParallelism(),
  hasAvx512: () => readProcessor().features.includes("avx512f"),
  countSessions(modelBytes) {
    // The total and not what is free, so that the choice is the same from run to run.
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    return Math.max(1, Math.floor(memory / 2 / (WORKER_BYTES + MODEL_GROWTH * modelBytes)));
  },
  async detect(accelerator) {
    const status = PROBES[accelerator]();
    if (status.state !== "ready") return status;
    const version = readRuntimeVersion();
    return { ...status, fingerprint: JSON.stringify([version, release(), cpus()[0]?.model, status.fingerprint]) };
  },
  diagnose(accelerator, failure) {
    if (accelerator === "cuda") return { remedy: diagnoseCuda() };
    if (accelerator === "dml" && NO_ADAPTER.test(failure))
      return { remedy: "that adapter is a software one, and --device picks another", hasGpu: false };
    return { remedy: "see that the GPU's driver is up to date, and that you may use the device" };
  },
  verdicts: { read: async (key) => readVerdict(key), write: async (key, text) => writeVerdict(key, text) },
};
