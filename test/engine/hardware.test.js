import { isAbsolute } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { nodeHardware } from "../../src/node/hardware.js";
import { loadRuntime, openNodeSession } from "../../src/node/session.js";

/** A stand-in for a machine: its `files` by path, what `ldd` prints there, and its `runtime`. */
const machine = vi.hoisted(() => ({}));
vi.mock("node:fs", async (original) => {
  const real = await original();
  const isFaked = (path) => /^\/(proc|dev|sys|etc|run|usr\/(local\/)?(share|lib\/wsl))\/|vulkan|_cuda\.so$/.test(path);
  const find = (path) => Object.entries(machine.files).find(([name]) => path.endsWith(name))?.[1];
  const within = (folder) => Object.keys(machine.files).filter((path) => path.startsWith(`${folder}/`));
  const fakes = {
    existsSync: (path) => find(path) !== undefined,
    readFileSync: (path) => find(path) ?? "",
    readlinkSync: find,
    readdirSync: (folder) => within(folder).map((path) => path.slice(folder.length + 1)),
    statSync: (path) => ({ size: find(path)?.length }),
  };
  const either = ([name, fake]) => [name, (path, ...rest) => (isFaked(path) ? fake(path) : real[name](path, ...rest))];
  return { ...real, ...Object.fromEntries(Object.entries(fakes).map(either)) };
});
vi.mock("node:child_process", () => ({ spawnSync: () => ({ stdout: machine.ldd }) }));
vi.mock("node:module", async (original) => {
  const real = await original();
  const createRequire = (from) => Object.assign(() => machine.runtime(), { resolve: real.createRequire(from).resolve });
  return { ...real, createRequire };
});

function pretend(platform, arch) {
  vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  vi.spyOn(process, "arch", "get").mockReturnValue(arch);
}
beforeEach(() => {
  pretend("linux", "x64");
  for (const name of ["CUDA_VISIBLE_DEVICES", "VK_DRIVER_FILES", "VK_ICD_FILENAMES", "XDG_DATA_DIRS"])
    vi.stubEnv(name, undefined);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function survey(accelerator, files) {
  machine.files = files;
  return nodeHardware.detect(accelerator);
}

const driver = (version) => ({ "/proc/driver/nvidia/version": `NVRM version: NVIDIA UNIX x86_64  ${version}  Tue` });
const LIBRARY = { "libonnxruntime_providers_cuda.so": "ELF" };

describe("CUDA", () => {
  it("is missed only where there is a card", async () => {
    const card = { "/proc/bus/pci/devices": "0000\t80861237\t0\n00f0\t10de1eb8\ta\n" };
    expect(await survey("cuda", {})).toMatchObject({ state: "absent", hasGpu: false });
    expect(await survey("cuda", card)).toMatchObject({ hasGpu: true, reason: expect.stringContaining("driver 580") });
    vi.stubEnv("CUDA_VISIBLE_DEVICES", "");
    expect(await survey("cuda", driver("580.65.06"))).toMatchObject({ state: "absent", hasGpu: false });
  });

  it("has a remedy that works from any folder", async () => {
    const { hasGpu, reason } = await survey("cuda", driver("580.65.06"));
    const [, script] = /CUDA 13.*ONNXRUNTIME_NODE_INSTALL=true node '?(.*install\.js)/.exec(reason);
    expect([hasGpu, isAbsolute(script)]).toEqual([true, true]);
  });

  it("is another device to the cache with another driver", async () => {
    const before = await survey("cuda", { ...driver("580.65.06"), ...LIBRARY });
    const after = await survey("cuda", { ...driver("590.44.01"), ...LIBRARY });
    expect([before.state, after.state]).toEqual(["ready", "ready"]);
    expect(before.fingerprint).not.toBe(after.fingerprint);
  });

  it("names the missing library and the old driver when it fails", () => {
    machine.files = { ...driver("550.54.15"), ...LIBRARY };
    machine.ldd = "\tlibcublasLt.so.13 => not found\n\tlibm.so.6 => /lib/libm.so.6 (0x7f00)\n";
    expect(nodeHardware.diagnose("cuda", "").remedy).toMatch(/^libcublasLt\.so\.13 cannot be found.*550\.54\.15.*580/);
  });
});

describe("WebGPU on Linux", () => {
  const gpu = { "/dev/dri/renderD128": "" };
  const vulkan = (name) => ({ [`/usr/share/vulkan/icd.d/${name}.json`]: "{}" });

  it.each([
    ["a GPU and its driver", { ...gpu, ...vulkan("radeon_icd"), ...vulkan("lvp_icd") }, { state: "ready" }],
    ["a GPU and only an emulator", { ...gpu, ...vulkan("lvp_icd") }, { state: "software", hasGpu: true }],
    ["a GPU and no driver", gpu, { state: "absent", hasGpu: true }],
    [
      "a virtual machine's screen",
      { ...gpu, ...vulkan("radeon_icd"), "/renderD128/device/driver": "../virtio-pci" },
      { state: "absent", hasGpu: false },
    ],
  ])("tells %s", async (_, files, finding) => {
    expect(await survey("webgpu", files)).toMatchObject(finding);
  });
});

describe("the runtime", () => {
  it("is said to have no build for an Intel Mac, with a way on", () => {
    pretend("darwin", "x64");
    machine.runtime = () => {
      throw new Error("Cannot find module '../bin/napi-v6/darwin/x64/onnxruntime_binding.node'");
    };
    const error = {
      message: expect.stringContaining("no build for darwin/x64"),
      hint: expect.stringMatching(/browser/),
    };
    expect(loadRuntime).toThrow(expect.objectContaining(error));
  });

  it.each([
    ["cuda", { name: "cuda", deviceId: 1 }],
    ["webgpu", "webgpu"],
  ])("is given a device's number for %s only if it takes one", async (provider, expected) => {
    const create = vi.fn(async () => ({}));
    machine.runtime = () => ({ InferenceSession: { create }, listSupportedBackends: () => [{ name: provider }] });
    await openNodeSession({ model: "model.onnx", externalData: {}, provider, device: 1 });
    expect(create.mock.calls[0][1].executionProviders).toEqual([expected]);
  });
});
