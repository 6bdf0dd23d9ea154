import { describe, expect, it } from "vitest";
import { chooseProvider } from "../../src/engine/providers.js";

/** A stand-in for a machine: each accelerator is "ready", "software", "broken" or "unusable", and otherwise absent. */
async function choose(machine, name, { constrained = false, requested } = {}) {
  const [tried, warnings] = [[], []];
  const detect = async (accelerator) => {
    const state = machine[accelerator] ?? "absent";
    if (state === "unusable") return { state: "absent", reason: `install ${accelerator}`, hasGpu: true };
    return state === "broken" ? { state: "ready" } : { state, reason: `install ${accelerator}` };
  };
  const start = async (provider) => {
    tried.push(provider);
    if (machine[provider] === "broken") throw new Error("no kernel image\nat some stack");
  };
  const { provider } = await chooseProvider({ name, constrained }, requested, { detect }, start, (text) =>
    warnings.push(text),
  );
  return { provider, tried, warnings };
}

describe("choosing a provider", () => {
  it.each([
    [{ cuda: "ready", webgpu: "ready" }, undefined, "cuda"],
    [{ webgpu: "ready" }, undefined, "webgpu"],
    [{ webgpu: "software" }, undefined, "cpu"],
    [{ cuda: "ready" }, "amd64", "cpu"],
    [{ cuda: "ready" }, "cpu", "cpu"],
    [{ cuda: "ready", coreml: "ready" }, "macos-arm", "coreml"],
  ])("on %o, for the accelerator %s, takes %s without a word", async (machine, name, provider) => {
    expect(await choose(machine, name)).toEqual({ provider, tried: [provider], warnings: [] });
  });

  it("falls back one provider at a time, and says how to get the preferred one", async () => {
    const { provider, tried, warnings } = await choose({ dml: "broken", webgpu: "ready" }, "cuda");
    expect([provider, tried]).toEqual(["webgpu", ["dml", "webgpu"]]);
    expect(warnings).toEqual([
      "Running on webgpu. The item prefers cuda, but install cuda. There is a GPU, but dml is not used: " +
        "it failed to start (no kernel image). --provider webgpu silences this.",
    ]);
  });

  it("says why a GPU stays idle, unless the CPU was asked for", async () => {
    expect((await choose({ cuda: "unusable" })).warnings).toEqual([
      "Running on cpu. There is a GPU, but cuda is not used: install cuda. --provider cpu silences this.",
    ]);
    expect((await choose({ cuda: "unusable" }, undefined, { requested: "cpu" })).warnings).toEqual([]);
  });

  it("does not try a provider twice", async () => {
    const { tried, warnings } = await choose({ cuda: "broken" }, "cuda");
    expect(tried).toEqual(["cuda", "cpu"]);
    expect(warnings[0]).toContain("(no kernel image)");
  });

  it.each(["cuda", "amd-rocm"])("refuses when %s is required and missing", async (name) => {
    await expect(choose({ webgpu: "ready" }, name, { constrained: true })).rejects.toMatchObject({
      code: "provider",
      hint: expect.stringContaining("--provider cpu"),
    });
  });

  it("lets --provider beat the item, on a software adapter too", async () => {
    expect((await choose({ webgpu: "software" }, "cuda", { constrained: true, requested: "webgpu" })).provider).toBe(
      "webgpu",
    );
  });

  it("never falls back from --provider", async () => {
    await expect(choose({ cuda: "broken" }, undefined, { requested: "cuda" })).rejects.toMatchObject({
      code: "provider",
    });
  });
});
