import { counted } from "../base/words.js";
import { type LargeFlags, parseRequest } from "../cluster/request.js";
import { checkOutputs, wantsOf } from "../node/output/open.js";
import { nodePlatform } from "../node/platform.js";
import { type Destinations, save } from "../node/save.js";
import type { Options } from "../options.js";
import { type BlockSource, planRun } from "../run/run.js";
import { openRunner } from "../run/runner.js";
import { interruption } from "./interrupt.js";
import { formatDuration, openTerminal } from "./terminal.js";

export interface MapFlags extends Omit<Destinations, "paths">, LargeFlags {
  output?: string[];
  quiet?: boolean;
  json?: boolean;
}

/** What --json prints. A shard counts blocks, and any other run features. */
interface Report {
  features?: number;
  blocks?: number;
  outputs: string[];
  decisions: string[];
}

export async function map(item: string, imagery: string[], options: Options, flags: MapFlags): Promise<void> {
  const { output: paths = [], tags, summary, stac } = flags;
  const destinations = { paths, tags, summary, stac };
  const request = { ...destinations, inputs: [nodePlatform.locateItem(item), ...imagery.map(nodePlatform.locate)] };
  checkOutputs(request);
  const large = parseRequest(flags, paths);

  const terminal = openTerminal(flags.quiet || flags.json, paths.length === 0);
  const hooks = { signal: interruption(), warn: terminal.warn, onDownload: terminal.onDownload };

  function finish(found: string, report: Report): void {
    const seconds = performance.now() / 1000;
    const { outputs } = report;
    terminal.say(`${found} in ${formatDuration(seconds)}${outputs.length > 0 ? `: ${outputs.join(", ")}` : ""}`);
    // Standard output is free for the report only when the result went elsewhere.
    const stream = outputs.length > 0 ? process.stdout : process.stderr;
    if (flags.json) stream.write(`${JSON.stringify({ seconds, ...report })}\n`);
  }

  try {
    const runner = await openRunner(nodePlatform, item, options, hooks);
    // A resume folder of format 1 keeps the tiling that it was started with.
    const format = large?.folder && (await (await import("../cluster/folder.js")).readFormat(large.folder));
    const run = await planRun(runner, imagery, { ...hooks, wants: wantsOf(request), freeTileByTask: format === 1 });
    try {
      const { decisions } = run.outline;
      checkOutputs({ ...destinations, inputs: run.listInputs() }, run.outline);
      for (const line of decisions) terminal.say(line);

      const write = (source?: BlockSource) => save(run, destinations, terminal.onProgress, source);
      const job = large && { ...large, ...terminal, run, item, options, signal: hooks.signal };
      if (job?.shard && job.folder) {
        const { runShard } = await import("../cluster/large-job.js");
        const blocks = await runShard(job, job.folder, job.shard, terminal.onProgress);
        return finish(counted(blocks, "block"), { blocks, outputs: [job.folder], decisions });
      }
      const features = await (job ? (await import("../cluster/large-job.js")).runWhole(job, write) : write());
      const found = run.plan.procedure.wants.shapes ? counted(features, "feature") : "Done";
      finish(found, { features, outputs: paths, decisions });
    } finally {
      await run.close();
    }
  } finally {
    terminal.clear();
  }
}
