import { checkOutputs, wantsOf } from "../node/output/open.js";
import { nodePlatform } from "../node/platform.js";
import { type Destinations, inputsOf, save } from "../node/save.js";
import type { Options } from "../options.js";
import { counted } from "../plan/explain.js";
import { planRun } from "../run/run.js";
import { openRunner } from "../run/runner.js";
import { interruption } from "./interrupt.js";
import { formatDuration, openTerminal } from "./terminal.js";

export interface MapFlags extends Omit<Destinations, "paths"> {
  output?: string[];
  quiet?: boolean;
  json?: boolean;
}

/** The main job: a model and imagery in, a map out. */
export async function map(item: string, imagery: string[], options: Options, flags: MapFlags): Promise<void> {
  const { output: paths = [], tags, summary, stac } = flags;
  const destinations = { paths, tags, summary, stac };
  const request = { ...destinations, inputs: [nodePlatform.locateItem(item), ...imagery.map(nodePlatform.locate)] };
  checkOutputs(request);

  const terminal = openTerminal(flags.quiet || flags.json);
  const hooks = { signal: interruption(), warn: terminal.warn, onDownload: terminal.onDownload };
  try {
    const runner = await openRunner(nodePlatform, item, options, hooks);
    const run = await planRun(runner, imagery, { ...hooks, wants: wantsOf(request) });
    try {
      const { decisions } = run.outline;
      checkOutputs({ ...destinations, inputs: inputsOf(run) }, run.outline);
      for (const line of decisions) terminal.say(line);
      const features = await save(run, destinations, terminal.onProgress);

      const seconds = performance.now() / 1000;
      const found = run.plan.procedure.wants.shapes ? counted(features, "feature") : "Done";
      terminal.say(`${found} in ${formatDuration(seconds)}${paths.length > 0 ? `: ${paths.join(", ")}` : ""}`);
      // Standard output is free for the report only when the result went elsewhere.
      const report = paths.length > 0 ? process.stdout : process.stderr;
      if (flags.json) report.write(`${JSON.stringify({ features, seconds, outputs: paths, decisions })}\n`);
    } finally {
      await run.close();
    }
  } finally {
    terminal.clear();
  }
}
