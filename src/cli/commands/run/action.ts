import { counted } from "../../../base/format.js";
import { type LargeFlags, parseLargeRequest } from "../../../cluster/request.js";
import { checkOutputs, listRequested } from "../../../node/output/open.js";
import { nodePlatform } from "../../../node/platform.js";
import { type Destinations, save } from "../../../node/save.js";
import type { Options } from "../../../options.js";
import { type BlockSource, planRun } from "../../../run/run.js";
import { openRunner } from "../../../run/runner.js";
import { watchInterrupts } from "../../interrupt.js";
import { formatDuration, openTerminal } from "../../terminal.js";

export interface RunFlags extends Omit<Destinations, "paths">, LargeFlags {
  output?: string[];
  quiet?: boolean;
  json?: boolean;
}

/** What --json prints. A shard counts blocks, and any other run features. */
interface JsonReport {
  features?: number;
  blocks?: number;
  outputs: string[];
  decisions: string[];
}

export async function runAction(item: string, imagery: string[], options: Options, flags: RunFlags): Promise<void> {
  const { output: paths = [], tags, summary, stac } = flags;
  const destinations = { paths, tags, summary, stac };
  const request = { ...destinations, inputs: [nodePlatform.locateItem(item), ...imagery.map(nodePlatform.locate)] };
  checkOutputs(request);
  const large = parseLargeRequest(flags, paths);

  const terminal = openTerminal(flags.quiet || flags.json, paths.length === 0);
  const hooks = { signal: watchInterrupts(), warn: terminal.warn, onDownload: terminal.onDownload };

  function finish(found: string, report: JsonReport): void {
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
    const format = large?.folder && (await (await import("../../../cluster/folder.js")).readFormat(large.folder));
    const run = await planRun(runner, imagery, {
      ...hooks,
      requested: listRequested(request),
      freeTileByTask: format === 1,
    });
    try {
      const { decisions } = run.schema;
      checkOutputs({ ...destinations, inputs: run.listInputs() }, run.schema);
      for (const line of decisions) terminal.say(line);

      const write = (source?: BlockSource) => save(run, destinations, terminal.onProgress, source);
      const job = large && { ...large, ...terminal, run, item, options, signal: hooks.signal };
      if (job?.shard && job.folder) {
        const { runShard } = await import("../../../cluster/large-job.js");
        const blocks = await runShard(job, job.folder, job.shard, terminal.onProgress);
        return finish(counted(blocks, "block"), { blocks, outputs: [job.folder], decisions });
      }
      const features = await (job ? (await import("../../../cluster/large-job.js")).runWhole(job, write) : write());
      const found = run.plan.pipeline.requested.shapes ? counted(features, "feature") : "Done";
      finish(found, { features, outputs: paths, decisions });
    } finally {
      await run.close();
    }
  } finally {
    terminal.clear();
  }
}
