// A promptable model is two graphs behind one session, so that pools, GPUs and queues need to know of only one.
import { createBatcher } from "./batcher.js";
import type { OpenSession, Session, SessionSpec } from "./session.js";

/** The encoder's session is closed with the result, or at once if the decoder cannot be opened. */
export async function addDecoder(
  encoder: Session,
  { spec, prompt }: NonNullable<SessionSpec["decoder"]>,
  open: OpenSession,
): Promise<Session> {
  const decoder = await open(spec).catch(async (error) => {
    await encoder.close();
    throw error;
  });
  // It takes one call at a time, and drops those of a run that has stopped.
  const decode = createBatcher(decoder.run, { size: 1, fixed: true, padded: false });
  return {
    run: (inputs, signal) => (prompt in inputs ? decode : encoder.run)(inputs, signal),
    close: async () => void (await Promise.all([encoder.close(), decoder.close()])),
  };
}
