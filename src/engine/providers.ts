import { InferError, messageOf } from "../errors.js";
import type { Model } from "../model/model.js";
import type { Options } from "../options.js";

export type Provider = Exclude<Options["provider"], "auto" | undefined>;
export type Accelerator = Exclude<Provider, "cpu">;

/** Best first. */
export const ACCELERATORS: Accelerator[] = ["cuda", "coreml", "dml", "webgpu"];

/** What can be told of an accelerator without starting it. A `software` one is emulated on the CPU. */
export type Finding = { state: "ready" } | { state: "software" | "absent"; reason: string };

/** What this machine has. */
export interface Hardware {
  cores: number;
  /** How many sessions of a model of this size the CPU can hold at once. */
  sessionsFor(modelBytes: number): number;
  survey(accelerator: Accelerator): Promise<Finding>;
}

/** MLM's names for hardware. The others, such as `amd-rocm` and `xla`, have no provider in the runtime. */
const PROVIDER_FOR = new Map<string, Provider>([
  ["amd64", "cpu"],
  ["cpu", "cpu"],
  ["intel-ipex-cpu", "cpu"],
  ["cuda", "cuda"],
  ["macos-arm", "coreml"],
]);

/**
 * Starts the provider that the user or the item asks for. They are tried one at a time, because the runtime's own
 * fallback throws for some and silently drops others.
 */
export async function chooseProvider<Started>(
  { name, constrained }: Model["accelerator"],
  requested: Options["provider"],
  hardware: Pick<Hardware, "survey">,
  start: (provider: Provider) => Promise<Started>,
  warn: (message: string) => void,
): Promise<{ provider: Provider; started: Started }> {
  const begin = async (provider: Provider) => ({ provider, started: await start(provider) });

  /** What started, or why it did not. A failure on the CPU is the model's fault, and is thrown. */
  async function attempt(provider: Provider, emulated = false) {
    if (provider === "cpu") return begin(provider);
    const finding = await hardware.survey(provider);
    if (finding.state === "absent" || (finding.state === "software" && !emulated)) return finding.reason;
    return begin(provider).catch((error) => `it failed to start (${messageOf(error).split("\n")[0]})`);
  }

  async function best(except?: Provider) {
    for (const accelerator of ACCELERATORS.filter((each) => each !== except)) {
      const outcome = await attempt(accelerator);
      if (typeof outcome !== "string") return outcome;
    }
    return begin("cpu");
  }

  if (requested && requested !== "auto") {
    const outcome = await attempt(requested, true);
    if (typeof outcome !== "string") return outcome;
    throw new InferError("provider", `The provider ${requested} is not available: ${outcome}.`, {
      hint: "Use --provider cpu, or leave the option out.",
    });
  }
  if (name === undefined) return best();

  const wanted = PROVIDER_FOR.get(name.toLowerCase());
  const outcome = wanted ? await attempt(wanted) : "ONNX Runtime has no provider for it here (see --provider)";
  if (typeof outcome !== "string") return outcome;
  if (constrained) {
    throw new InferError("provider", `The item requires the accelerator ${name}, but ${outcome}.`, {
      hint: "To run it anyway, use --provider cpu.",
    });
  }
  const fallback = await best(wanted);
  warn(`Running on ${fallback.provider}. The item prefers ${name}, but ${outcome}.`);
  return fallback;
}
