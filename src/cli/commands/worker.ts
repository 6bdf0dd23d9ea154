import type { Command } from "commander";
import { addOptions, readNumber, readOptions } from "../flags.js";
import { watchInterrupts } from "../interrupt.js";
import { openTerminal } from "../terminal.js";

const DEFAULT_IDLE = "10";
const DEFAULT_LEASE = "30";
const MAX_SECONDS = 86_400;

const EXAMPLES = `
Examples:
  mlm-infer worker --queue redis://queue:6379                  serve every job that comes
  mlm-infer worker --queue redis://queue:6379 --device 1       one worker for each GPU
  mlm-infer worker --queue redis://queue:6379 --exit-when-idle`;

function readDuration(flag: string, text: string, least: number): number {
  const fits = (seconds: number) => seconds >= least && seconds <= MAX_SECONDS;
  return Math.round(1000 * readNumber(flag, text, `${least} to ${MAX_SECONDS} seconds`, fits));
}

export function defineWorker(program: Command): void {
  const command = program
    .command("worker")
    .description("compute blocks from a queue")
    .requiredOption("--queue <url>", "the Redis or Valkey that a run was given as its --queue")
    .option("--exit-when-idle [seconds]", `exit after this long with no job, ${DEFAULT_IDLE} if bare (default: never)`)
    .option("--lease <seconds>", `requeue its blocks after this long with no heartbeat (default: ${DEFAULT_LEASE})`);
  addOptions(command, ["session"])
    .optionsGroup("Output:")
    .option("--quiet", "print only warnings and errors")
    .addHelpText("after", EXAMPLES)
    .action(async (flags) => {
      const idle = flags.exitWhenIdle === true ? DEFAULT_IDLE : flags.exitWhenIdle;
      const settings = {
        ...openTerminal(flags.quiet),
        signal: watchInterrupts(),
        hardware: readOptions(flags),
        idleMs: idle === undefined ? Infinity : readDuration("--exit-when-idle", idle, 0),
        leaseMs: readDuration("--lease", flags.lease ?? DEFAULT_LEASE, 1),
        url: (await import("../../cluster/request.js")).parseQueue(flags.queue),
      };
      const { runQueueWorker } = await import("../../cluster/queue/worker.js");
      // BullMQ cannot be closed while Redis is away, and would keep the process alive.
      await runQueueWorker(settings).finally(() => setTimeout(process.exit, 1000).unref());
    });
}
