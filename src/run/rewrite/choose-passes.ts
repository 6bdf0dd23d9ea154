// Rewrites a graph with as many of the passes as hold in a trial.
import { free } from "../../base/memory.js";
import { type OpenSession, REWRITTEN_WEIGHTS, type SessionSpec } from "../../engine/session.js";
import { decodeGraph, type EditableGraph } from "../../rewrite/graph.js";
import type { PassContext, RewritePass } from "../../rewrite/pass.js";
import { PASSES } from "../../rewrite/passes/index.js";
import { encodeSplit } from "../../rewrite/split-weights.js";
import type { RewriteOutcome, RewriteRequest } from "./request.js";
import { prepareTrial, rethrowIfTransient } from "./trial.js";

type SpecInMemory = SessionSpec & { model: Uint8Array; externalData: Record<string, Uint8Array> };

/** A graph, with the passes that made it. */
interface RewriteDraft {
  graph: EditableGraph;
  applied: RewritePass[];
}

/** Gives the same draft if the pass finds nothing to do, or throws. */
function applyPass(draft: RewriteDraft, pass: RewritePass, context: PassContext): RewriteDraft {
  try {
    const graph = pass.apply(draft.graph, context);
    return graph === draft.graph ? draft : { graph, applied: [...draft.applied, pass] };
  } catch (error) {
    rethrowIfTransient(error);
    return draft;
  }
}

function encodeDraft({ graph, applied }: RewriteDraft, { trial }: RewriteRequest): NonNullable<RewriteOutcome> {
  const spatialAxes = trial.inputs.map(({ name, axes }) => [name, [axes.indexOf("height"), axes.indexOf("width")]]);
  return {
    ...encodeSplit(graph, REWRITTEN_WEIGHTS),
    passes: applied.map(({ name }) => name),
    step: graph.step,
    spatialAxes: Object.fromEntries(spatialAxes),
    ends: graph.ends,
  };
}

/** The others are views of the original's files. */
function freeNewWeights({ body }: EditableGraph, { model, externalData }: SpecInMemory): void {
  const originals = new Set([model, ...Object.values(externalData)].map(({ buffer }) => buffer));
  for (const { rawData } of body.initializer) if (!originals.has(rawData.buffer)) free(rawData);
}

export async function choosePasses(
  spec: SpecInMemory,
  request: RewriteRequest,
  open: OpenSession,
  passes = PASSES,
): Promise<RewriteOutcome> {
  const original: RewriteDraft = { graph: decodeGraph(spec.model, spec.externalData), applied: [] };
  const whole = passes.reduce((draft, pass) => applyPass(draft, pass, request.context), original);
  const agrees = whole !== original && (await prepareTrial(spec, request.trial, whole.graph.step, open));
  if (!agrees) return undefined;

  const tryOut = async (rewritten: NonNullable<RewriteOutcome>): Promise<RewriteOutcome> =>
    (await agrees(rewritten)) ? rewritten : void free(rewritten.model);
  const encoded = encodeDraft(whole, request);
  freeNewWeights(whole.graph, spec);
  let best = await tryOut(encoded);
  if (best || whole.applied.length === 1) return best;

  let kept = original;
  for (const pass of whole.applied) {
    const draft = applyPass(kept, pass, request.context);
    const rewritten = draft !== kept && (await tryOut(encodeDraft(draft, request)));
    if (!rewritten) continue;
    if (best) free(best.model);
    [kept, best] = [draft, rewritten];
  }
  return best;
}
