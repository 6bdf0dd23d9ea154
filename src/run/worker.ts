// What a worker does: it holds sessions, and runs blocks on them or shares them with other workers.
import { createIo } from "../assets/create-io.js";
import type { Access, Host } from "../assets/io.js";
import { free } from "../assets/memory.js";
import { sleep } from "../assets/waiting.js";
import { createBatcher } from "../engine/batcher.js";
import { createKernels } from "../engine/kernels.js";
import type { OpenSession, Session, SessionSpec } from "../engine/session.js";
import type { RawTensors } from "../engine/tensor.js";
import { aborted, InferError } from "../errors.js";
import type { CancelFlag } from "../heads/cancellation.js";
import { createReader } from "../imagery/read/reader.js";
import type { Reader } from "../imagery/scene.js";
import type { Procedure } from "../plan/plan.js";
import { type BlockResult, runBlock, type Task, type Workbench } from "./block.js";
import { moveTensors } from "./move-tensors.js";
import { type FetchCalls, relayFetch } from "./relay-fetch.js";
import { connect, type Port, portOf } from "./rpc.js";

/** What all the blocks of one run share. */
export interface Job {
  id: string;
  procedure: Procedure;
  access: Access;
  /** Whether requests go through the caller's own `fetch`. */
  relayed: boolean;
  cancelled?: CancelFlag;
}

export type WorkerCalls = ReturnType<typeof serveBlocks>;

/** A tile's own buffers are used again for the next. */
const copyOf = (tensors: RawTensors): RawTensors =>
  Object.fromEntries(Object.entries(tensors).map(([name, tensor]) => [name, { ...tensor, data: tensor.data.slice() }]));

/** How long a block may read before it yields to the event loop. */
const READING_MS = 200;

/** A heavily downsampled tile can take minutes to read, without ever yielding to hear that its run was cancelled. */
function pausing(reader: Reader, signal: AbortSignal): Reader {
  let since = performance.now();
  return {
    ...reader,
    async read(...request) {
      if (performance.now() - since > READING_MS) {
        await sleep(0, signal);
        since = performance.now();
      }
      return reader.read(...request);
    },
  };
}

/** `warm` loads the runtime ahead of the first model. */
export function serveBlocks(port: Port, host: Host, openSession: OpenSession, warm = (): void => {}) {
  const sessions = new Map<string, Session>();
  const jobs = new Map<string, { reader: Reader; controller: AbortController; running: Set<Promise<unknown>> }>();
  const idle: Pick<Workbench, "kernels" | "spare">[] = [];

  function sessionOf(key: string): Session {
    const session = sessions.get(key);
    if (!session) throw aborted();
    return session;
  }

  function stateOf({ id, access, relayed }: Job) {
    const known = jobs.get(id);
    if (known) return known;
    const controller = new AbortController();
    const io = createIo(relayed ? { ...host, fetch: relayFetch(pool.remote, id) } : host, access, controller.signal);
    const state = { reader: createReader(io), controller, running: new Set<Promise<unknown>>() };
    jobs.set(id, state);
    return state;
  }

  const calls = {
    warm,

    async load(spec: SessionSpec): Promise<void> {
      const { run, close } = await openSession(spec);
      sessions.set(spec.key, { run: createBatcher(run, spec.batching), close });
    },

    /** Runs another worker's tiles on this one's session. */
    shareSession(key: string, client: MessagePort): void {
      async function infer(inputs: RawTensors): Promise<RawTensors> {
        const outputs = await calls.infer(key, inputs);
        for (const { data } of Object.values(inputs)) free(data);
        return moveTensors(outputs);
      }
      connect(portOf(client), { infer });
    },

    /** Sends this model's tiles to the worker that has the GPU session. */
    useSession(key: string, owner: MessagePort): void {
      const { remote, fail } = connect<{ infer: Session["run"] }>(portOf(owner), {});
      async function close(): Promise<void> {
        fail(new InferError("internal", "The worker that held the model stopped."));
        owner.close();
      }
      sessions.set(key, { run: (inputs) => remote.infer(moveTensors(copyOf(inputs))), close });
    },

    async unload(key: string): Promise<void> {
      const session = sessions.get(key);
      sessions.delete(key);
      await session?.close();
    },

    infer: (key: string, inputs: RawTensors) => sessionOf(key).run(inputs),

    async run(key: string, depth: number, job: Job, task: Task): Promise<BlockResult> {
      const { reader, controller, running } = stateOf(job);
      const { signal } = controller;
      const session = sessionOf(key);
      const infer = (inputs: RawTensors) => session.run(inputs, signal);
      const tools = idle.pop() ?? { kernels: createKernels(), spare: [] };
      const bench = { ...tools, reader: pausing(reader, signal), infer, depth, signal, cancelled: job.cancelled };
      const result = runBlock(job.procedure, task, bench);
      running.add(result);
      const finished = await result.finally(() => running.delete(result));
      // After a failure the tools are dropped, as a read may still be writing to their memory.
      idle.push(tools);
      return finished;
    },

    async deliver(key: string, depth: number, job: Job, task: Task, recipient: MessagePort): Promise<void> {
      recipient.postMessage(await calls.run(key, depth, job, task));
    },

    /** Stops a run's blocks at their next tile, and closes its files. */
    async end(id: string): Promise<void> {
      const state = jobs.get(id);
      jobs.delete(id);
      state?.controller.abort();
      await Promise.allSettled(state?.running ?? []);
      await state?.reader.close();
    },
  };

  const pool = connect<FetchCalls>(port, calls);
  return calls;
}
