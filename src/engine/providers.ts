import { getMessage, InferError } from "../errors.js";
import type { Model } from "../model/model.js";
import type { Options } from "../options.js";

/** One of ONNX Runtime's execution providers. */
export type Provider = Exclude<Options["provider"], "auto" | undefined>;
export type Accelerator = Exclude<Provider, "cpu">;

/** Best first. */
export const ACCELERATORS: Accelerator[] = ["cuda", "coreml", "dml", "webgpu"];

/** What is known of an accelerator without starting it. A `software` one is emulated on the CPU. */
export type AcceleratorStatus = ({ state: "ready" } | { state: "software" | "absent"; reason: string }) & {
  /** Whether a GPU would stay idle without it. By default, only when it is ready. */
  hasGpu?: boolean;
  /** Changes with the device, its driver and the runtime's version. No verdict is kept without one. */
  fingerprint?: string;
};

/** How an accelerator did on a trial tile, against the CPU. It is `untried` when no tile could tell. */
export interface TrialVerdict {
  outcome: "faster" | "slower" | "disagrees" | "untried";
  reason: string;
}

/** Throws when the accelerator does not run. */
export type ProviderTrial = (accelerator: Accelerator, fingerprint?: string) => Promise<TrialVerdict>;

/** What this machine has. */
export interface Hardware {
  cores: number;
  hasAvx512?(): boolean;
  /** How many sessions of a model of this size the CPU can hold at once. */
  countSessions(modelBytes: number): number;
  detect(accelerator: Accelerator): Promise<AcceleratorStatus>;
  /** What more is known once an accelerator has failed with this message. */
  diagnose?(accelerator: Accelerator, failure: string): { remedy?: string; hasGpu?: boolean };
  /** Keeps verdicts from one run to the next. Neither call fails. */
  verdicts?: {
    read(key: string): Promise<string | undefined>;
    write(key: string, text: string): Promise<void>;
  };
}

/** MLM's names for hardware. The others, such as `amd-rocm` and `xla`, have no execution provider here. */
const MLM_PROVIDERS = new Map<string, Provider>([
  ["amd64", "cpu"],
  ["cpu", "cpu"],
  ["intel-ipex-cpu", "cpu"],
  ["cuda", "cuda"],
  ["macos-arm", "coreml"],
]);

/** Why an accelerator is not used. */
interface RejectedProvider {
  provider: Accelerator;
  reason: string;
  hasGpu: boolean;
  /** It runs, but did not pass its trial. */
  runs?: boolean;
}

/** The trial outcomes with which an accelerator is still used: more, if the item prefers it. */
const ACCEPTED: Record<"preferred" | "found", TrialVerdict["outcome"][]> = {
  preferred: ["faster", "slower", "untried"],
  found: ["faster"],
};

/** Explains why GPUs stay idle. If another one is used, only those that failed to run. */
function explainRejections(rejections: RejectedProvider[], chosen: Provider): string[] {
  const told = rejections.filter(({ hasGpu, runs }) => hasGpu && (chosen === "cpu" || !runs));
  if (told.length === 0) return [];
  const forced = told.find(({ runs }) => runs)?.provider;
  const force = forced ? `--provider ${forced} uses the GPU regardless, and ` : "";
  return [
    ...told.map(({ provider, reason }) => `There is a GPU, but ${provider} is not used: ${reason}.`),
    `${force}--provider ${chosen} silences this.`,
  ];
}

/**
 * Starts the execution provider that the user or the item asks for, or else the best that passes its trial. They are
 * tried one at a time, because the runtime's own fallback throws for some and silently drops others.
 */
export async function chooseProvider<Started>(
  { name, constrained }: Model["accelerator"],
  requested: Options["provider"],
  hardware: Pick<Hardware, "detect" | "diagnose">,
  start: (provider: Provider) => Promise<Started>,
  warn: (message: string) => void,
  trial?: ProviderTrial,
): Promise<{ provider: Provider; started: Started }> {
  const begin = async (provider: Provider) => ({ provider, started: await start(provider) });
  const rejections: RejectedProvider[] = [];

  /** What started, or why it did not. A failure on the CPU is the model's fault, and is thrown. */
  async function attempt(provider: Provider, standing: "requested" | "required" | keyof typeof ACCEPTED) {
    if (provider === "cpu") return begin(provider);
    const status = await hardware.detect(provider);
    const refusal = { provider, hasGpu: status.hasGpu ?? status.state === "ready" };
    if (status.state === "absent" || (status.state === "software" && standing !== "requested"))
      return { ...refusal, reason: status.reason };
    try {
      if (trial && (standing === "preferred" || standing === "found")) {
        const { outcome, reason } = await trial(provider, status.fingerprint);
        if (!ACCEPTED[standing].includes(outcome)) return { ...refusal, reason, runs: true };
      }
      return await begin(provider);
    } catch (error) {
      if (error instanceof InferError && error.code === "aborted") throw error;
      const failure = getMessage(error).split("\n")[0];
      const { remedy, hasGpu = refusal.hasGpu } = hardware.diagnose?.(provider, failure) ?? {};
      return { provider, hasGpu, reason: `it failed to start (${failure})${remedy ? `; ${remedy}` : ""}` };
    }
  }

  async function best(except?: Provider) {
    for (const accelerator of ACCELERATORS.filter((each) => each !== except)) {
      const outcome = await attempt(accelerator, "found");
      if ("started" in outcome) return outcome;
      rejections.push(outcome);
    }
    return begin("cpu");
  }

  if (requested && requested !== "auto") {
    const outcome = await attempt(requested, "requested");
    if ("started" in outcome) return outcome;
    throw new InferError("provider", `The execution provider ${requested} is not available: ${outcome.reason}.`, {
      hint: "Use --provider cpu, or leave the option out.",
    });
  }

  const wanted = name === undefined ? undefined : MLM_PROVIDERS.get(name.toLowerCase());
  const notes: string[] = [];
  if (name !== undefined) {
    const outcome = wanted
      ? await attempt(wanted, constrained ? "required" : "preferred")
      : { reason: "ONNX Runtime has no execution provider for it here (see --provider)" };
    if ("started" in outcome) return outcome;
    if (constrained) {
      throw new InferError("provider", `The item requires the accelerator ${name}, but ${outcome.reason}.`, {
        hint: "To run it anyway, use --provider cpu.",
      });
    }
    notes.push(`The item prefers ${name}, but ${outcome.reason}.`);
    if ("runs" in outcome) notes.push(`--provider ${wanted} uses it regardless.`);
  }
  const chosen = await best(wanted);
  notes.push(...explainRejections(rejections, chosen.provider));
  if (notes.length > 0) warn([`Running on ${chosen.provider}.`, ...notes].join(" "));
  return chosen;
}
