// Where a run's CPU time goes. The real blocks run one step at a time on this thread, so that all the CPU time of the
// process during a step, on whichever thread, belongs to that step.
import { memoizeWeakly } from "../src/base/memoize.js";
import { cpuSeconds, timePass } from "../src/bench/pass.js";
import { createKernels } from "../src/engine/kernels.js";
import { openWithFallback } from "../src/engine/rewritten-session.js";
import { createReader } from "../src/imagery/read/reader.js";
import { nodePlatform } from "../src/node/platform.js";
import { openNodeSession } from "../src/node/session.js";
import { toBlockSpec } from "../src/plan/blocks.js";
import { runBlock } from "../src/run/block.js";
import { serveRewrite } from "../src/run/rewrite/serve.js";
import { planRun } from "../src/run/run.js";
import { openRunner } from "../src/run/runner.js";
import { loadShapeEncoder } from "../src/run/workers/encode-shapes.js";

/** Sums the CPU time for which any of the functions that it wraps is under way. */
function createMeter() {
  let open = 0;
  const meter = {
    seconds: 0,
    wrap:
      (work) =>
      async (...args) => {
        if (open++ === 0) meter.seconds -= cpuSeconds();
        try {
          return await work(...args);
        } finally {
          if (--open === 0) meter.seconds += cpuSeconds();
        }
      },
  };
  return meter;
}

/** Stands for two workers, so that dense results are packed and encoded as they are in a real run. */
function createInlineEncoders() {
  const load = memoizeWeakly(loadShapeEncoder);
  return { workerCount: 2, encode: async (setup, task) => (await load(setup))(task) };
}

/** A pool of no workers, which holds the session on this thread. */
const inlinePool = {
  warm() {},
  rewrite: (spec, request) => serveRewrite(spec, request, nodePlatform.host, openNodeSession),
  async start(spec) {
    const { run, close } = await openWithFallback(openNodeSession, spec);
    const startRun = () => ({ encoders: createInlineEncoders(), end: async () => {} });
    return { infer: run, close, capacity: () => 1, startRun };
  },
};

async function splitPass(runner, imagery, tools, folder) {
  const run = await planRun(runner, imagery);
  const [model, decoding, reader] = [createMeter(), createMeter(), createReader(run.io)];
  const context = {
    ...tools,
    maxInFlight: 1,
    infer: model.wrap(runner.sessionPool.infer),
    reader: { ...reader, read: decoding.wrap(reader.read), prefetch: decoding.wrap(reader.prefetch) },
  };
  const start = cpuSeconds();
  const results = [];
  for (const block of run.plan.blocks) {
    // The copy stands for the message from a worker.
    results.push(structuredClone(await runBlock(run.plan.pipeline, toBlockSpec(run.plan, block), context)));
  }
  await reader.close();
  let features = 0;
  async function* batches(...args) {
    for await (const batch of run.batches(...args)) {
      features += batch.encoded?.count ?? batch.features.length;
      yield batch;
    }
  }
  const replay = { blocks: run.blocks, ahead: 1, compute: async (block) => results[block] };
  const { tiles } = await timePass({ ...run, batches }, folder, replay);
  const rest = cpuSeconds() - start - model.seconds - decoding.seconds;
  await run.close();
  return { tiles, features, model: model.seconds, decoding: decoding.seconds, rest };
}

/** CPU seconds in the model, in reading and decoding, and in all the rest, after one pass to warm up. */
export async function splitCpuTime({ item, imagery, options }, folder) {
  const platform = { ...nodePlatform, pool: inlinePool };
  const runner = await openRunner(platform, item, { ...options, provider: "cpu", threads: 1 });
  const tools = { kernels: createKernels(), buffers: [] };
  try {
    await splitPass(runner, imagery, tools, folder);
    return await splitPass(runner, imagery, tools, folder);
  } finally {
    await runner.close();
  }
}
