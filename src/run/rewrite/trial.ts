// A rewritten graph must give the original's outputs on two synthetic tiles. Nothing here is timed.
import { findDisagreement, TOLERANCES } from "../../engine/agreement.js";
import { createBatcher } from "../../engine/batcher.js";
import { countTileValues, fromOutputs } from "../../engine/convert.js";
import { isOutOfMemory } from "../../engine/out-of-memory.js";
import { openRewritten } from "../../engine/rewritten-session.js";
import type { OpenSession, RewrittenGraph, Session, SessionSpec } from "../../engine/session.js";
import type { RawTensors, Tensors } from "../../engine/tensor.js";
import type { Size } from "../../geo/grid.js";
import { drawTile, listPatterns, listTileSizes, MAX_BATCH_VALUES } from "../trial-tiles.js";
import { tryDeviceEnds } from "./device-trial.js";
import type { RewriteRequest } from "./request.js";

type RewriteTrial = RewriteRequest["trial"];

interface TrialTiles {
  tiles: RawTensors[];
  batch: RewriteTrial["batches"][number];
}

/** With the original's outputs for each tile. */
interface TrialBaseline extends TrialTiles {
  expected: Tensors[];
}

/** The smallest tile has two cells of the usual network stride one way, and three the other. */
const STRIDE = 32;
/** Runs of the original, after which it counts as giving nothing to compare. */
const MAX_ATTEMPTS = 9;

/** Memory may be found another time, so running out of it says nothing of a graph. */
export function rethrowIfTransient(error: unknown): undefined {
  if (isOutOfMemory(error)) throw error;
}

/** The first is small, for speed, and not square, so that height and width cannot be confused. */
function listSizes({ tile }: RewriteTrial, step: number): Size[] {
  const unit = step * Math.ceil(STRIDE / step);
  const height = unit * Math.ceil((2 * STRIDE) / unit);
  const small = tile.fixed ? [] : [{ width: height + unit, height }];
  return [...small, ...listTileSizes(tile)].filter(({ width, height }) => width % step === 0 && height % step === 0);
}

function runTiles({ run }: Session, { tiles, batch }: TrialTiles): Promise<Tensors[] | undefined> {
  const infer = createBatcher(run, { ...batch, padded: false });
  // All are awaited, so that none is still running when the session is closed.
  return Promise.allSettled(tiles.map((tile) => infer(tile).then(fromOutputs))).then((results) => {
    const outputs = results.map((result) =>
      result.status === "fulfilled" ? result.value : rethrowIfTransient(result.reason),
    );
    return outputs.every((each) => each !== undefined) ? outputs : undefined;
  });
}

/** A result that two different tiles leave nearly the same, such as a saturated softmax, would hide a wrong rewrite. */
function tellsTilesApart([first, second]: Tensors[], result: string, detector: boolean): boolean {
  const differs = (a: Tensors, b: Tensors) => findDisagreement(a, { [result]: b[result] }, detector) !== undefined;
  return differs(first, second) && differs(second, first);
}

async function findBaseline(session: Session, trial: RewriteTrial, step: number, result: string) {
  const settings = listSizes(trial, step)
    .flatMap((size) => trial.batches.map((batch) => ({ size, batch })))
    .filter(({ size, batch }) => batch.size * countTileValues(trial.inputs, size) <= MAX_BATCH_VALUES);
  const patterns = listPatterns(trial.ranges);
  for (let attempt = 0; attempt < MAX_ATTEMPTS && settings.length > 0 && patterns.length > 0; attempt++) {
    const [{ size, batch }] = settings;
    const tiles = [0, 1].map((seed) => drawTile(trial, size, patterns[0], seed));
    const expected = await runTiles(session, { tiles, batch });
    if (!expected) settings.shift();
    else if (tellsTilesApart(expected, result, trial.detector)) return { tiles, batch, expected };
    else patterns.shift();
  }
  return undefined;
}

/** Gives the test of a rewritten graph, or undefined if no tile could tell. `step` is the largest that one will have. */
export async function prepareTrial(spec: SessionSpec, trial: RewriteTrial, step: number, open: OpenSession) {
  const onCpu: SessionSpec = { ...spec, provider: "cpu" };
  const original = await open(onCpu);
  const baseline = await findBaseline(original, trial, step, spec.outputs[0]).finally(original.close);
  if (!baseline) return undefined;

  async function matches(on: SessionSpec, rewritten: RewrittenGraph, baseline: TrialBaseline): Promise<boolean> {
    const session = await openRewritten(open, on, rewritten).catch(async (error) => {
      rethrowIfTransient(error);
      // Throws if the fault is the device's, which the user may mend.
      if (on.provider !== "cpu") await (await open(on)).close();
    });
    if (!session) return false;
    const halved = trial.inputs.some(({ type }) => type === "float16");
    const tolerance = on.provider !== "cpu" ? "provider" : halved ? "float16" : "float32";
    const agree = (found: Tensors, expected: Tensors) =>
      findDisagreement(found, expected, trial.detector, TOLERANCES[tolerance]) === undefined;
    const run = async (tile: RawTensors) => (await runTiles(session, { ...baseline, tiles: [tile] }))?.[0];
    try {
      const found = await runTiles(session, baseline);
      if (!found?.every((outputs, i) => agree(outputs, baseline.expected[i]))) return false;
      return await tryDeviceEnds(baseline.tiles[0], rewritten.ends ?? {}, { run, agree });
    } finally {
      await session.close();
    }
  }

  // A GPU rounds too coarsely, and not alike every time, to prove a graph exact. It need only run it properly.
  return async (rewritten: RewrittenGraph) =>
    (await matches(onCpu, rewritten, baseline)) && (spec.provider === "cpu" || matches(spec, rewritten, baseline));
}
