// The entry of the library's child process. A model cannot be stopped in mid-run without taking its process down,
// and so it runs where the host application can exit, or lose it, at any moment.

import { isDeepStrictEqual } from "node:util";
import { serveCalls, takeUpload, warnOfDstCrs } from "../api/backend.js";
import { toMessages } from "../api/messages.js";
import { ignore } from "../base/ignore.js";
import { throwIfAborted } from "../errors.js";
import type { Comparer } from "../jobs/compare/comparer.js";
import type { CompareRequest } from "../jobs/compare/request.js";
import { nodePlatform } from "../node/platform.js";
import type { OptimizeHooks, OptimizeRequest } from "../optimize/optimize.js";
import type { UserInput } from "../run/platform.js";
import type { RpcPort } from "../run/workers/rpc.js";
import type { DiffReport } from "../vector/eval/report.js";
import { jobSteps, type SavingCall } from "./job-steps.js";

export interface NodeCall extends SavingCall {
  /** Complete once its features are written or read. */
  diffReport?: DiffReport;
}

/** A call has its options already, and among its inputs the pixels of each source that is undefined. */
export type CompareArguments = Omit<CompareRequest, "options" | "sources"> & { sources: (UserInput | undefined)[] };

/** What a host application may change after this process has started. */
interface HostEnvironment {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

let applied: HostEnvironment | undefined;

function applyEnvironment(environment: HostEnvironment): void {
  if (isDeepStrictEqual(environment, applied)) return;
  const { cwd, env } = environment;
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, { ORT_DISABLE_TELEMETRY: "1" }, env);
  applied = environment;
}

/** Compares, and writes any outputs. What it has opened stays so until the call ends. */
async function compare<Report>(call: NodeCall, comparer: Comparer<Report>, request: CompareArguments) {
  const { openComparison } = await import("../jobs/compare/comparison.js");
  const { options, hooks, onProgress } = call;
  throwIfAborted(hooks.signal);
  const sources = request.sources.map((source) => source ?? (call.inputs.shift() as UserInput));
  const opening = openComparison(comparer, { ...request, sources, options }, { ...hooks, onProgress });
  const written = opening.then(({ write }) => write());
  call.isSaving = request.output !== undefined;
  call.cleanups.push(() => written.finally(async () => (await opening).close()));
  await written;
  return opening;
}

const steps = {
  ...jobSteps,

  /** In place of an input that was uploaded stands `{ name }`. */
  receive(call: NodeCall, inputs: UserInput[], environment: HostEnvironment): void {
    applyEnvironment(environment);
    call.inputs = inputs.map((input, i) => {
      const uploaded = takeUpload(call, `file ${i}`);
      return uploaded ? Object.assign(uploaded, input) : input;
    });
  },

  async check({ inputs: [item, ...imagery], options, hooks }: NodeCall) {
    return (await import("../run/diagnose.js")).diagnose(nodePlatform, item, imagery, options, hooks);
  },

  async optimize(call: NodeCall, settings: Pick<OptimizeRequest, "output" | "minAgreement" | "force">) {
    const { optimizeModel } = await import("../optimize/optimize.js");
    const { inputs, options, hooks, onProgress } = call;
    const [item, ...imagery] = inputs;
    const onStep: OptimizeHooks["onStep"] = (step, progress) => onProgress({ done: 0, ...progress, step });
    const report = optimizeModel({ ...settings, item, imagery, options }, { ...hooks, onStep });
    call.isSaving = true;
    call.cleanups.push(() => report);
    return report;
  },

  /** Without outputs, `next` then gives the features. */
  async diff(call: NodeCall, request: CompareArguments): Promise<void> {
    const { report, openLayer } = await compare(call, (await import("../jobs/compare/diff.js")).DIFF, request);
    call.diffReport = report;
    if (request.output) return;
    warnOfDstCrs(call);
    call.messages = toMessages(openLayer().batches());
  },

  getDiffReport: (call: NodeCall) => call.diffReport as DiffReport,

  async evaluate(call: NodeCall, request: CompareArguments) {
    return (await compare(call, (await import("../jobs/compare/evaluate.js")).EVALUATE, request)).report;
  },
};

export type NodeSteps = typeof steps;

const port: RpcPort = {
  post: (message) => void process.send?.(message, ignore),
  listen: (receive) => process.on("message", receive),
};
const calls: ReadonlyMap<string, NodeCall> = serveCalls(port, nodePlatform, steps);

// Ctrl-C reaches the whole process group, and only the host application should act on it.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, ignore);

async function shutDown(): Promise<void> {
  // Unfinished files are removed first.
  await Promise.all([...calls.values()].map((call) => call.isSaving && call.end()));
  process.kill(process.pid, "SIGKILL");
}
process.on("disconnect", shutDown);
// The host may have gone while this process was starting.
if (!process.connected) await shutDown();
