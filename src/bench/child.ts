// The child process in which a setting is measured.
import type { SessionSpec } from "../engine/session.js";
import type { RawTensors } from "../engine/tensor.js";
import { connect } from "../run/workers/rpc.js";
import { openModelOnly } from "./model-only.js";
import { runTrial } from "./trial.js";

export type BenchChildCalls = ReturnType<typeof serveParent>;

export function serveParent() {
  let timeBare: Awaited<ReturnType<typeof openModelOnly>>;
  const calls = {
    runTrial,
    async openBare(spec: SessionSpec, tiles: RawTensors[]): Promise<void> {
      timeBare = await openModelOnly(spec, tiles);
    },
    timeBare: (seconds: number) => timeBare(seconds),
  };
  // A clean exit would wait for the inference in flight.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  connect({ post: (message) => process.send?.(message), listen: (receive) => process.on("message", receive) }, calls);
  return calls;
}
