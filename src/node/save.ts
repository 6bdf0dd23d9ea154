import { throwIfAborted } from "../errors.js";
import type { RenderScene } from "../output/results.js";
import { openPreview } from "../run/preview.js";
import type { BlockSource, Run, RunProgress } from "../run/run.js";
import { type OutputRequest, openOutputs } from "./output/open.js";

export type Destinations = Omit<OutputRequest, "inputs">;

/** Runs to the end, into files or standard output. Gives the number of features. */
export async function save(
  run: Run,
  destinations: Destinations,
  onProgress?: (progress: RunProgress) => void,
  source?: BlockSource,
): Promise<number> {
  let pictures: ReturnType<typeof openPreview> | undefined;
  const render: RenderScene = (scene, size) => {
    pictures ??= openPreview(run);
    return pictures.render(scene, size);
  };
  const outputs = await openOutputs({ ...destinations, inputs: run.listInputs() }, run.schema, render, run.warn);
  try {
    let count = 0;
    for await (const batch of run.batches(onProgress, source)) {
      count += batch.features.length;
      await outputs.write(batch);
      throwIfAborted(run.io.signal);
    }
    await outputs.finish();
    return count;
  } catch (error) {
    await outputs.abort();
    throw error;
  } finally {
    await pictures?.close();
  }
}
