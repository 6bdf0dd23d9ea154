// What a measuring process does for its parent.
import type { SessionSpec } from "../engine/session.js";
import type { RawTensors } from "../engine/tensor.js";
import { connect } from "../run/rpc.js";
import { openBare } from "./bare.js";
import { runTrial } from "./trial.js";

export type ChildCalls = ReturnType<typeof serveParent>;

export function serveParent() {
  let timeBare: Awaited<ReturnType<typeof openBare>>;
  const calls = {
    runTrial,
    async openBare(spec: SessionSpec, tiles: RawTensors[]): Promise<void> {
      timeBare = await openBare(spec, tiles);
    },
    timeBare: (seconds: number) => timeBare(seconds),
  };
  // To exit in order would wait for the model.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  connect({ post: (message) => process.send?.(message), listen: (receive) => process.on("message", receive) }, calls);
  return calls;
}
