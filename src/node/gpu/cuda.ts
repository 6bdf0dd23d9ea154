// Whether the CUDA execution provider is available, and the remedy when it is not.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { shellQuote } from "../../base/format.js";
import type { AcceleratorStatus } from "../../engine/providers.js";
import { absent, findRuntime, fingerprintFile, listPaths, readText } from "./probe.js";

/** What the libraries that onnxruntime-node downloads are built with, though its own scripts call them cuda12. */
const TOOLKIT = "CUDA 13 and cuDNN 9";
const OLDEST_DRIVER = 580;

const DRIVER_VERSION = "/proc/driver/nvidia/version";
const WSL_DRIVER = "/usr/lib/wsl/lib/libcuda.so.1";

export const hasNvidiaDriver = (): boolean => [DRIVER_VERSION, "/dev/nvidiactl", WSL_DRIVER].some(existsSync);
/** The second column starts with the PCI vendor id. */
const hasNvidiaCard = () => /^\w+\t10de/m.test(readText("/proc/bus/pci/devices"));

const findLibrary = () => join(findRuntime(), "bin/napi-v6/linux/x64/libonnxruntime_providers_cuda.so");

/** With an absolute path, as a global install has no node_modules in the working folder. */
function downloadCommand(): string {
  return `ONNXRUNTIME_NODE_INSTALL=true node ${shellQuote(join(findRuntime(), "script/install.js"))}`;
}

export function describeNvidia(): string[] {
  const cards = listPaths("/proc/driver/nvidia/gpus").map((card) => readText(join(card, "information")));
  return [readText(DRIVER_VERSION), fingerprintFile(WSL_DRIVER), ...cards.map((card) => card.split("\n")[0])];
}

export function probeCuda(): AcceleratorStatus {
  if (process.platform !== "linux" || process.arch !== "x64")
    return absent("ONNX Runtime for Node has CUDA only on Linux x64", hasNvidiaDriver());
  const visible = process.env.CUDA_VISIBLE_DEVICES;
  if (visible === "" || visible === "-1") return absent("CUDA_VISIBLE_DEVICES hides every GPU");
  if (!hasNvidiaDriver()) {
    const remedy = `with a GPU, install driver ${OLDEST_DRIVER} or later, ${TOOLKIT}, then run: ${downloadCommand()}`;
    return absent(`no NVIDIA driver was found (${remedy})`, hasNvidiaCard());
  }
  const library = findLibrary();
  if (!statSync(library, { throwIfNoEntry: false })?.size)
    return absent(`its libraries are not installed (install ${TOOLKIT}, then run: ${downloadCommand()})`, true);
  return { state: "ready", fingerprint: JSON.stringify([...describeNvidia(), visible, fingerprintFile(library)]) };
}

/** ONNX Runtime's error does not name them. */
function findMissingLibraries(): string[] {
  const library = findLibrary();
  const { stdout } = spawnSync("ldd", [library], { encoding: "utf8", timeout: 10_000 });
  const missing = Array.from((stdout ?? "").matchAll(/(\S+) => not found/g), ([, name]) => basename(name));
  return [...new Set(missing)].filter((name) => !existsSync(join(dirname(library), name)));
}

/** Asked only after a failure: an old driver may have NVIDIA's compatibility package, and Node its own library path. */
export function diagnoseCuda(): string {
  const missing = findMissingLibraries();
  const [driver] = /\b\d{3,}\.[\d.]+/.exec(readText(DRIVER_VERSION)) ?? [];
  const remedies: string[] = [];
  if (missing.length > 0) {
    remedies.push(`${missing.join(", ")} cannot be found, so install ${TOOLKIT} or add them to LD_LIBRARY_PATH`);
  }
  if (driver && Number.parseInt(driver, 10) < OLDEST_DRIVER) {
    remedies.push(`the driver is ${driver}, so update it to ${OLDEST_DRIVER} or later`);
  }
  const needs = `it needs a Turing or later card with free memory, driver ${OLDEST_DRIVER} or later, ${TOOLKIT}`;
  return remedies.join("; ") || `${needs}, and intact libraries (to fetch them again, run: ${downloadCommand()})`;
}
