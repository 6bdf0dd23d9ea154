// On Linux WebGPU runs on Vulkan, whose loader silently falls back to a software rasterizer.
import { readlinkSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { attempt } from "../../base/attempt.js";
import type { AcceleratorStatus } from "../../engine/providers.js";
import { describeNvidia, hasNvidiaDriver } from "./cuda.js";
import { absent, fingerprintFile, listPaths, readText } from "./probe.js";

const SOFTWARE = /swiftshader|lvp_icd/i;
/** Kernel drivers of virtual machines' display adapters. */
const VIRTUAL = /^(virtio|vmwgfx|vboxvideo|qxl|hyperv|bochs)/;

const splitPaths = (list = "") => list.split(":").filter(Boolean);

/** Each GPU's vendor and model. */
function listGpus(): string[] {
  return listPaths("/dev/dri").flatMap((node) => {
    const device = join("/sys/class/drm", basename(node), "device");
    const driver = basename(attempt(() => readlinkSync(join(device, "driver"))) ?? "");
    if (!basename(node).startsWith("renderD") || VIRTUAL.test(driver)) return [];
    return readText(join(device, "vendor")) + readText(join(device, "device"));
  });
}

/** The drivers' ICD manifests, in the folders that the loader searches. The last is NixOS's. */
function listInstalledDrivers(): string[] {
  const { env } = process;
  const home = attempt(homedir) ?? "";
  const roots = [
    env.XDG_CONFIG_HOME || join(home, ".config"),
    env.XDG_CONFIG_DIRS || "/etc/xdg",
    env.XDG_DATA_HOME || join(home, ".local/share"),
    env.XDG_DATA_DIRS || "/usr/local/share:/usr/share",
    "/etc:/usr/local/etc:/run/opengl-driver/share",
  ].flatMap((list) => splitPaths(list));
  return [...splitPaths(env.VK_ADD_DRIVER_FILES), ...roots.flatMap((root) => listPaths(join(root, "vulkan/icd.d")))];
}

export function probeVulkan(): AcceleratorStatus {
  const named = splitPaths(process.env.VK_DRIVER_FILES ?? process.env.VK_ICD_FILENAMES);
  const gpus = [...listGpus(), ...(hasNvidiaDriver() ? describeNvidia() : [])];
  if (gpus.length === 0 && named.length === 0) return absent("no GPU with a Vulkan driver was found");

  const drivers = named.length > 0 ? named : listInstalledDrivers();
  if (drivers.some((driver) => !SOFTWARE.test(driver)))
    return { state: "ready", fingerprint: JSON.stringify([gpus, drivers.map(fingerprintFile)]) };
  if (named.length > 0) return { state: "software", reason: "its adapter is a software one" };
  // For NVIDIA's cards, CUDA's remedy is the one to follow.
  const hasGpu = !hasNvidiaDriver();
  const reason = "the GPU has no Vulkan driver (install one, such as mesa-vulkan-drivers)";
  return { state: drivers.length > 0 ? "software" : "absent", reason, hasGpu };
}
