// Sessions of a rewritten graph. To their callers they are sessions of the original.
import { ignore } from "../base/ignore.js";
import { isOutOfMemory } from "./out-of-memory.js";
import { type OpenSession, REWRITTEN_WEIGHTS, type RewrittenGraph, type Session, type SessionSpec } from "./session.js";
import type { RawTensor, RawTensors } from "./tensor.js";

/** The rewritten graph alone, whatever it is given. */
export function openRewritten(
  open: OpenSession,
  spec: SessionSpec,
  { model, weights, ends }: RewrittenGraph,
): Promise<Session> {
  const externalData: SessionSpec["externalData"] = weights.length > 0 ? { [REWRITTEN_WEIGHTS]: weights } : {};
  return open({ ...spec, model, externalData, ends });
}

function holdsFor({ step, spatialAxes }: RewrittenGraph, inputs: RawTensors): boolean {
  return Object.entries(spatialAxes).every(([name, axes]) =>
    axes.every((axis) => inputs[name].dims[axis] % step === 0),
  );
}

/** What the rewritten graph does not hold for, or fails on, is left to the original, which is only then opened. */
export async function openWithFallback(open: OpenSession, spec: SessionSpec): Promise<Session> {
  const { rewritten } = spec;
  const preferred = rewritten && (await openRewritten(open, spec, rewritten).catch(ignore));
  if (!rewritten || !preferred) return open(spec);

  let original: Promise<Session> | undefined;
  function openOriginal(): Promise<Session> {
    original ??= open(spec).catch((error) => {
      original = undefined;
      throw error;
    });
    return original;
  }

  /** A batch that is too large is halved by its caller, which a second session would leave even less room. */
  function rethrowIfTooLarge(error: unknown, [{ dims }]: RawTensor[]): undefined {
    const { size, fixed } = spec.batching;
    if (size > 1 && !fixed && dims[0] > 1 && isOutOfMemory(error)) throw error;
  }

  return {
    async run(inputs) {
      const outputs =
        holdsFor(rewritten, inputs) &&
        (await preferred.run(inputs).catch((error) => rethrowIfTooLarge(error, Object.values(inputs))));
      return outputs || (await openOriginal()).run(inputs);
    },
    async close() {
      await preferred.close();
      await original?.then(({ close }) => close(), ignore);
    },
  };
}
