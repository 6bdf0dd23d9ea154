// The entry of the library's child process. A model cannot be stopped in mid-run without taking its process down,
// and so it runs where the host application can exit, or lose it, at any moment.

import { type BackendCalls, createBackend } from "../api/backend.js";
import { ignore } from "../base/ignore.js";
import { listRequested } from "./output/open.js";
import { nodePlatform } from "./platform.js";
import { type Destinations, save } from "./save.js";

/** What a host application may change after this process has started. */
export interface HostEnvironment {
  cwd: string;
  env: Record<string, string | undefined>;
}

export type NodeBackendCalls = BackendCalls & typeof ownCalls;

function applyEnvironment({ cwd, env }: HostEnvironment): void {
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, { ORT_DISABLE_TELEMETRY: "1" }, env);
}

const backend = createBackend(
  {
    post: (message) => void process.send?.(message, ignore),
    listen: (receive) =>
      process.on("message", (message: { environment?: HostEnvironment }) =>
        message.environment ? applyEnvironment(message.environment) : receive(message),
      ),
  },
  nodePlatform,
);

const saving = new Map<string, Promise<unknown>>();

const ownCalls = {
  wantsOf: (paths: string[]) => listRequested({ paths, inputs: [] }),
  async save(id: string, destinations: Destinations): Promise<void> {
    const saved = save(backend.runOf(id), destinations, backend.progressOf(id));
    saving.set(id, saved);
    await saved.finally(() => saving.delete(id));
  },
};
Object.assign(backend.calls, ownCalls);

// Ctrl-C reaches the whole process group, and only the host application should act on it.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, ignore);

async function shutDown(): Promise<void> {
  // Unfinished files are removed first.
  await Promise.allSettled([...saving].flatMap(([id, saved]) => [backend.calls.end(id), saved]));
  process.kill(process.pid, "SIGKILL");
}
process.on("disconnect", shutDown);
// The host may have gone while this process was starting.
if (!process.connected) await shutDown();
