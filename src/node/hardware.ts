// The runtime lists providers that it cannot start, and prints in red when they fail. So the machine is looked at first.
import { existsSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, totalmem } from "node:os";
import { dirname, join } from "node:path";
import type { Accelerator, Finding, Hardware } from "../engine/providers.js";

const READY: Finding = { state: "ready" };
const absent = (reason: string): Finding => ({ state: "absent", reason });

/** What a worker takes with a small model, and how many times its file a model takes once it runs. */
const WORKER_BYTES = 200 << 20;
const MODEL_GROWTH = 4;

const hasNvidiaDriver = () =>
  ["/proc/driver/nvidia/version", "/dev/nvidiactl", "/usr/lib/wsl/lib/libcuda.so.1"].some(existsSync);

function surveyCuda(): Finding {
  if (process.platform !== "linux" || process.arch !== "x64")
    return absent("ONNX Runtime for Node has CUDA only on Linux x64");
  const runtime = dirname(createRequire(import.meta.url).resolve("onnxruntime-node/package.json"));
  const library = statSync(join(runtime, "bin/napi-v6/linux/x64/libonnxruntime_providers_cuda.so"), {
    throwIfNoEntry: false,
  });
  const install = "ONNXRUNTIME_NODE_INSTALL=true node node_modules/onnxruntime-node/script/install.js";
  if (!hasNvidiaDriver())
    return absent(`no NVIDIA driver was found (with a GPU, install its driver and CUDA 12, then run: ${install})`);
  return library?.size ? READY : absent(`its libraries are not installed (run: ${install})`);
}

function surveyWebGpu(): Finding {
  if (process.platform !== "linux") return READY;
  const drivers = process.env.VK_DRIVER_FILES ?? process.env.VK_ICD_FILENAMES ?? "";
  if (/swiftshader|lvp_icd/i.test(drivers)) return { state: "software", reason: "its adapter is a software one" };
  const hasRenderer = existsSync("/dev/dri") && readdirSync("/dev/dri").some((name) => name.startsWith("renderD"));
  return drivers || hasRenderer || hasNvidiaDriver() ? READY : absent("no GPU with a Vulkan driver was found");
}

const SURVEYS: Record<Accelerator, () => Finding> = {
  cuda: surveyCuda,
  webgpu: surveyWebGpu,
  coreml: () => (process.platform === "darwin" ? READY : absent("Core ML needs macOS")),
  dml: () => (process.platform === "win32" ? READY : absent("DirectML needs Windows")),
};

export const nodeHardware: Hardware = {
  cores: availableParallelism(),
  sessionsFor(modelBytes) {
    // The total and not what is free, so that the choice is the same from run to run.
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    return Math.max(1, Math.floor(memory / 2 / (WORKER_BYTES + MODEL_GROWTH * modelBytes)));
  },
  survey: async (accelerator) => SURVEYS[accelerator](),
};
