// Rewrites a graph with as many of the passes as hold in a trial.
import { free } from "../../base/memory.js";
import type { OpenSession, SessionSpec } from "../../engine/session.js";
import { decodeGraph, type EditableGraph, encodeGraph } from "../../rewrite/graph.js";
import type { PassContext, RewritePass } from "../../rewrite/pass.js";
import { PASSES } from "../../rewrite/passes/index.js";
import type { RewriteOutcome, RewriteRequest } from "./request.js";
import { prepareTrial, rethrowIfTransient } from "./trial.js";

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
    model: encodeGraph(graph),
    passes: applied.map(({ name }) => name),
    step: graph.step,
    spatialAxes: Object.fromEntries(spatialAxes),
    ends: graph.ends,
  };
}

export async function choosePasses(
  spec: SessionSpec & { model: Uint8Array; externalData: Record<string, Uint8Array> },
  request: RewriteRequest,
  open: OpenSession,
  passes = PASSES,
): Promise<RewriteOutcome> {
  const original: RewriteDraft = { graph: decodeGraph(spec.model, spec.externalData), applied: [] };
  const whole = passes.reduce((draft, pass) => applyPass(draft, pass, request.context), original);
  const agrees = whole !== original && (await prepareTrial(spec, request.trial, whole.graph.step, open));
  if (!agrees) return undefined;

  const tryDraft = async (draft: RewriteDraft): Promise<RewriteOutcome> => {
    const rewritten = encodeDraft(draft, request);
    return (await agrees(rewritten)) ? rewritten : void free(rewritten.model);
  };
  let best = await tryDraft(whole);
  if (best || whole.applied.length === 1) return best;

  let kept = original;
  for (const pass of whole.applied) {
    const draft = applyPass(kept, pass, request.context);
    const rewritten = draft !== kept && (await tryDraft(draft));
    if (!rewritten) continue;
    if (best) free(best.model);
    [kept, best] = [draft, rewritten];
  }
  return best;
}
