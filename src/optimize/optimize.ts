// Makes a faster model that agrees with the original on the user's imagery. Each candidate is loaded from the item
// that would be written, and planned and run as any model is, so that what is measured is what the user gets.
import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { ignore } from "../base/ignore.js";
import { InferError, refuse } from "../errors.js";
import { nodePlatform } from "../node/platform.js";
import type { Options } from "../options.js";
import type { Block, Plan } from "../plan/plan.js";
import type { Blobs, RunHooks, UserInput } from "../run/platform.js";
import { planRun, type RunProgress, type RunRequest } from "../run/run.js";
import { openRunner, type Runner } from "../run/runner.js";
import { type AgreementMetric, findShortfall, roundAgreement } from "./agreement.js";
import { type ModelCandidate, makeCandidates, readModelFile, readsCoarser } from "./candidates.js";
import { checkOptimizedPaths, choosePaths, type OptimizedPaths, saveOptimized } from "./files.js";
import { dropRecorded, prepareItem, type WrittenItem } from "./item.js";
import { chooseMetric } from "./metrics/choose.js";
import type { CandidateReport, OptimizeReport } from "./report.js";
import { sampleTiles } from "./sample.js";
import { type Contender, chooseTimedBlock, measureSpeedup } from "./speed.js";
import { type ComputedTile, computeTiles } from "./tile-results.js";

const DEFAULT_MIN_AGREEMENT = 0.97;

export interface OptimizeRequest {
  item: UserInput;
  imagery: UserInput[];
  /** The path of the new item. */
  output: string;
  options: Options;
  minAgreement?: number;
  /** Whether any file at `output` may be replaced. */
  force?: boolean;
}

export interface OptimizeHooks extends RunHooks {
  /** Each step is told once with nothing done, and then counts its tiles or turns if it can. */
  onStep?(step: string, progress?: RunProgress): void;
  /** Told each candidate's figures, also when none is written in the end. */
  onCandidate?(candidate: CandidateReport, metric: OptimizeReport["metric"]): void;
}

/** What every candidate is held to. */
interface Benchmark {
  original: Contender;
  metric: AgreementMetric;
  measured: ComputedTile[];
  timed: Block;
  minAgreement: number;
}

const PLANNING: RunRequest = {
  requested: { shapes: true, raster: true },
  // Shapes are matched by their outlines, which points and centre lines have lost.
  options: { geometry: "polygon" },
  // The item's own tiles are more and smaller, and the same for every candidate.
  legacy: { withoutLargerTiles: true, freeTileByTask: false, withoutKeypoints: false },
};

async function planContender(runner: Runner, imagery: UserInput[], hooks: RunHooks): Promise<Contender> {
  return { runner, run: await planRun(runner, imagery, { ...hooks, ...PLANNING }) };
}

/** Whether that would change how this imagery is read, and the user has left it open. */
async function mayHalveJpeg({ runner, run }: Contender, imagery: UserInput[], hooks: RunHooks): Promise<boolean> {
  if (run.options.halveJpeg !== undefined) return false;
  const options = { ...PLANNING.options, halveJpeg: true };
  const { plan, close } = await planRun(runner, imagery, { ...hooks, ...PLANNING, options });
  await close();
  return readsCoarser(plan, run.plan);
}

/** What no candidate may change, however well its tiles agree. */
function describeMeaning({ pipeline: { decoder }, scenes, postprocess }: Plan) {
  const tilings = scenes.map(({ output, columns, rows }) => [output, columns, rows]);
  return JSON.parse(JSON.stringify([decoder.summary, decoder.classes, tilings, postprocess]));
}

async function measureCandidate(candidate: Contender, name: string, benchmark: Benchmark, hooks: OptimizeHooks) {
  const { original, metric, measured, timed, minAgreement } = benchmark;
  const { onStep = ignore } = hooks;
  if (!isDeepStrictEqual(describeMeaning(candidate.run.plan), describeMeaning(original.run.plan))) {
    throw new InferError("item", `An MLM item for ${original.runner.model.name} would not be run as it is now.`, {
      hint: "Write one with mlm-infer init, check it with mlm-infer check, and optimize that.",
    });
  }

  const found: ComputedTile[] = [];
  const tiles = measured.map(({ tile }) => tile);
  for await (const tile of computeTiles(candidate.run, tiles, metric.shapes))
    onStep(`Comparing ${name}`, { done: found.push(tile), total: tiles.length });
  const agreement = metric.compare(found, measured);

  const speed = await measureSpeedup(original, candidate, timed, (rounds) => onStep(`Timing ${name}`, rounds));
  return {
    agreement: roundAgreement(agreement.overall),
    speedup: Math.round(speed.ratio * 100) / 100,
    isFaster: speed.isFaster,
    shortfall: findShortfall(agreement, minAgreement),
  };
}

/** Runs a candidate from memory, with no warnings: they would be the original's again. */
async function openCandidate(
  { runner }: Contender,
  item: WrittenItem,
  blobs: Blobs,
  { signal, fetch }: RunHooks,
): Promise<Runner> {
  const options = { ...dropRecorded(runner.options), provider: runner.provider };
  return openRunner(runner.platform, JSON.parse(JSON.stringify(item)), options, { signal, fetch }, blobs);
}

function refuseAll(candidates: CandidateReport[], { metric, original }: Benchmark, wasFaster: boolean): never {
  const reasons = candidates.map(({ name, rejected }) => `${name} ${rejected}`).join("; ");
  const closest = Math.max(...candidates.map(({ agreement }) => agreement ?? 0));
  const lower = `Give more imagery, or accept a larger loss with --min-agreement: the closest has ${metric.name} ${closest}.`;
  const hint = wasFaster ? lower : `Run the original: on ${original.runner.provider} here, nothing is gained.`;
  const message = `No candidate is both faster and close enough, so nothing was written${reasons && `: ${reasons}`}.`;
  throw new InferError("model", message, { hint });
}

/** Candidates are compared on the results of whole tiles. */
function checkComparable({ model, options }: Runner): void {
  if (model.promptDecoder)
    refuse(`${model.name} is promptable, and optimize takes a model of one graph.`, "Run it as it is.");
  if (options.features)
    refuse(
      "optimize compares whole tiles, and takes no --features.",
      "Leave it out. The optimized item runs with it all the same.",
    );
}

async function optimizeRunner(runner: Runner, request: OptimizeRequest, paths: OptimizedPaths, hooks: OptimizeHooks) {
  const { imagery, force, minAgreement = DEFAULT_MIN_AGREEMENT } = request;
  const { signal, fetch, say = ignore, onStep = ignore, onCandidate = ignore } = hooks;
  checkComparable(runner);
  const file = await readModelFile(runner.model);
  const original = await planContender(runner, imagery, hooks);
  try {
    const { describe, files } = await prepareItem(original, request.item, paths, { signal, fetch });
    checkOptimizedPaths(paths, [...original.run.listInputs(), ...files], force);
    for (const line of original.run.schema.decisions) say(line);

    const metric = chooseMetric(original.run);
    const { calibration, measured } = await sampleTiles(original.run, metric, (tiles) => onStep("Sampling", tiles));
    const benchmark = { original, metric, measured, timed: chooseTimedBlock(original, measured), minAgreement };

    async function tryCandidate(model: ModelCandidate) {
      const blobs = { [runner.platform.locate(basename(paths.model))]: model.bytes };
      const started = await openCandidate(original, describe(model), blobs, hooks);
      try {
        const candidate = await planContender(started, imagery, { signal, fetch });
        return await measureCandidate(candidate, model.name, benchmark, hooks).finally(candidate.run.close);
      } finally {
        await started.close();
      }
    }

    const candidates: CandidateReport[] = [];
    let wasFaster = false;
    onStep("Calibrating");
    const halving = await mayHalveJpeg(original, imagery, { signal, fetch });
    for await (const model of makeCandidates(original, file, calibration, halving)) {
      const { name, bytes } = model;
      const { agreement, speedup, isFaster, shortfall } = await tryCandidate(model).catch(toFailure);
      const rejected = shortfall ?? (isFaster ? undefined : "is not clearly faster");
      const candidate = { name, agreement, speedup, size: bytes.length, ...(rejected && { rejected }) };
      candidates.push(candidate);
      onCandidate(candidate, metric.name);

      if (!rejected && agreement !== null) {
        const tiles = { calibration: calibration.length, measured: measured.length };
        const [{ provider }, outputs] = [runner, [paths.item, paths.model]];
        const report = { agreement, speedup, metric: metric.name, provider, tiles, candidates, outputs };
        checkOptimizedPaths(paths, [], force);
        await saveOptimized(paths, describe(model, report), bytes, signal);
        return report;
      }
      // Those that follow are slower still.
      if (isFaster === false) break;
      wasFaster ||= isFaster === true;
      onStep("Making the next candidate");
    }
    return refuseAll(candidates, benchmark, wasFaster);
  } finally {
    await original.run.close();
  }
}

/** A candidate that the runtime cannot load or run is only rejected. */
function toFailure(error: unknown) {
  if (!(error instanceof InferError) || !/^(model|provider)$/.test(error.code)) throw error;
  return { agreement: null, speedup: null, isFaster: undefined, shortfall: `failed (${error.message.split("\n")[0]})` };
}

/** Writes the fastest candidate that agrees enough. Throws, and writes nothing, when there is none. */
export async function optimizeModel(request: OptimizeRequest, hooks: OptimizeHooks): Promise<OptimizeReport> {
  const { item, output, options, force, minAgreement = DEFAULT_MIN_AGREEMENT } = request;
  if (typeof minAgreement !== "number" || !(minAgreement >= 0 && minAgreement <= 1))
    throw new InferError("option", `minAgreement is ${String(minAgreement)}; expected a number from 0 to 1.`);
  const paths = choosePaths(output);
  checkOptimizedPaths(paths, typeof item === "string" ? [nodePlatform.locateItem(item)] : [], force);
  const runner = await openRunner(nodePlatform, item, options, hooks);
  return optimizeRunner(runner, request, paths, hooks).finally(runner.close);
}
