import { availableParallelism, totalmem } from "node:os";
import { join, resolve, sep } from "node:path";
import { getHeapStatistics } from "node:v8";
import { type Command, Option as Flag } from "commander";
import { parseQueue } from "../../cluster/request.js";
import { InferError, refuse } from "../../errors.js";
import { realPath, tryStat } from "../../node/output/paths.js";
import { maySet, OPTION_LIST } from "../../options.js";
import type { JobSettings, ServiceSettings } from "../../server/settings.js";
import { addOptions, collect, readNumber, readOptions, refuseValue } from "../flags.js";
import { watchInterrupts } from "../interrupt.js";
import { openTerminal } from "../terminal.js";

const EXAMPLES = `
Examples:
  mlm-infer serve buildings
  curl --data-binary @ortho.tif "localhost:8080/v1/models/buildings/predict?min_area=4"

  mlm-infer serve catalog.json --host 0.0.0.0 --allow-host tiles.example.org --allow-dir /data

  mlm-infer serve buildings --jobs-dir jobs
  curl -F imagery=@ortho.tif -F aoi=@plots.gpkg -F formats=gpkg,png localhost:8080/v1/models/buildings/jobs`;

/** Enough that the workers stay busy while other requests are planned, fetched or sent. */
const PREDICTIONS_PER_CORE = 4;
/** setTimeout takes at most 2^31 ms. */
const MAX_SECONDS = 2_000_000;
/** Thirty years. */
const MAX_EXPIRY = 1e9;
/** The largest Buffer of Node 20. */
const MAX_BODY = 2 ** 32;
/** The default and the range of --max-memory. Below `least`, an idle thread might already exceed it. */
const MEMORY = { usual: 1e9, least: 64e6, most: 64e9 };
const UNITS: Record<string, number> = {
  "": 1,
  k: 1e3,
  m: 1e6,
  g: 1e9,
  t: 1e12,
  ki: 2 ** 10,
  mi: 2 ** 20,
  gi: 2 ** 30,
  ti: 2 ** 40,
};

interface JobFlags extends Record<"jobConcurrency" | "maxJobs" | "maxDisk" | "jobTimeout" | "jobExpiry", string> {
  jobsDir?: string;
  queue?: string;
}

interface ServeFlags
  extends JobFlags,
    Record<"host" | "port" | "maxBody" | "maxPixels" | "timeout" | "maxQueue", string> {
  allowHost?: string[];
  allowDir?: string[];
  cors?: string[];
  token?: string;
  maxMemory?: string;
  concurrency?: string;
  modelFiles: boolean;
  quiet?: boolean;
}

function readInteger(flag: string, text: string, min: number, max = Number.MAX_SAFE_INTEGER): number {
  const range = max === Number.MAX_SAFE_INTEGER ? `, ${min} or more` : ` from ${min} to ${max}`;
  return readNumber(flag, text, `a whole number${range}`, (n) => Number.isInteger(n) && n >= min && n <= max);
}

function readSize(flag: string, text: string, min: number, max: number, expected: string): number {
  const [, amount, unit = ""] = /^([\d.]+) ?([kmgt]i?)?b?$/i.exec(text) ?? [];
  const bytes = Math.floor(Number(amount) * UNITS[unit.toLowerCase()]);
  return bytes >= min && bytes <= max ? bytes : refuseValue(flag, text, expected);
}

/** The sessions may take half of the machine's memory, and uploads need some too. */
function readMemory(text: string | undefined): Pick<ServiceSettings, "maxMemory" | "sharedMemory"> {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const maxMemory =
    text === undefined
      ? Math.max(MEMORY.least, Math.min(MEMORY.usual, memory / 4, getHeapStatistics().heap_size_limit))
      : readSize("--max-memory", text, MEMORY.least, MEMORY.most, "a size from 64MB to 64GB");
  return { maxMemory, sharedMemory: Math.max(maxMemory, memory / 3) };
}

/** Normalized as in a URL. A default port is kept too, since an entry without a port allows every port. */
function readHost(text: string): string {
  if (/^(s3|gs):\/\/[\w.-]+$|^hf:\/(\/\w[\w.-]*)+$/.test(text)) return text;
  const [, name, port = ""] = /^(\[[\da-f:.]+\]|[^\s/:@*?#\\]+)(:\d+)?$/i.exec(text) ?? [];
  if (name && URL.canParse(`http://${text}`)) return new URL(`http://${name}`).hostname + port;
  return refuseValue("--allow-host", text.replace(/[^/]*@|\?.*/g, ""), "a host, such as tiles.example.org[:8443]");
}

function readFolder(text: string): string {
  return tryStat(text)?.isDirectory() ? resolve(text) : refuseValue("--allow-dir", text, "a folder");
}

function readOrigin(text: string): string {
  if (text === "*") return text;
  const isOrigin = /^https?:\/\/[^/*]+\/?$/i.test(text) && URL.canParse(text);
  return isOrigin ? new URL(text).origin : refuseValue("--cors", text, "an origin such as https://example.org, or *");
}

const readSeconds = (flag: string, text: string) =>
  readNumber(flag, text, `seconds, up to ${MAX_SECONDS}`, (n) => n > 0 && n <= MAX_SECONDS);

function readJobsFolder(text: string, allowDirs: string[]): string {
  if (!text.trim() || tryStat(text)?.isDirectory() === false) refuseValue("--jobs-dir", text, "a folder");
  const withSlash = (path: string) => join(realPath(path), sep);
  const own = withSlash(text);
  const shared = allowDirs.find((folder) => own.startsWith(withSlash(folder)) || withSlash(folder).startsWith(own));
  if (shared) {
    const message = `--jobs-dir ${text} overlaps --allow-dir ${shared}, so clients could read each other's jobs.`;
    refuse(message, "Keep the jobs in another folder.");
  }
  return resolve(text);
}

function readJobSettings(flags: JobFlags, allowDirs: string[]): JobSettings {
  const { jobsDir, queue } = flags;
  return {
    folder: jobsDir === undefined ? undefined : readJobsFolder(jobsDir, allowDirs),
    queue: queue === undefined ? undefined : parseQueue(queue).href,
    concurrency: readInteger("--job-concurrency", flags.jobConcurrency, 1),
    maxCount: readInteger("--max-jobs", flags.maxJobs, 1),
    maxDisk: readSize("--max-disk", flags.maxDisk, 1, Number.MAX_SAFE_INTEGER, "a size such as 10GB"),
    timeout: readSeconds("--job-timeout", flags.jobTimeout),
    expiry: readNumber(
      "--job-expiry",
      flags.jobExpiry,
      `seconds, up to ${MAX_EXPIRY}`,
      (n) => n > 0 && n <= MAX_EXPIRY,
    ),
  };
}

function readSettings(flags: ServeFlags): ServiceSettings {
  const options = readOptions(flags);
  const splitLists = (lists: string[] = []) => lists.flatMap((list) => list.split(",")).map((value) => value.trim());
  const { host, token, concurrency = `${PREDICTIONS_PER_CORE * (options.threads ?? availableParallelism())}` } = flags;
  // An unset variable in a script must not open the service to all.
  if (!host.trim()) refuseValue("--host", host, "an address, such as 0.0.0.0 for all");
  if (token !== undefined && !/^[!-~]+$/.test(token)) {
    throw new InferError("option", "The token is empty, or has a space or a character that a header cannot carry.");
  }
  const allowDirs = (flags.allowDir ?? []).map(readFolder);
  return {
    host,
    port: readInteger("--port", flags.port, 0, 65535),
    options,
    allowHosts: splitLists(flags.allowHost).map(readHost),
    allowDirs,
    token,
    cors: splitLists(flags.cors).map(readOrigin),
    modelFiles: flags.modelFiles,
    maxBody: readSize("--max-body", flags.maxBody, 1, MAX_BODY, "a size such as 100MB, up to 4GB"),
    maxPixels: readInteger("--max-pixels", flags.maxPixels, 1),
    ...readMemory(flags.maxMemory),
    timeout: readSeconds("--timeout", flags.timeout),
    concurrency: readInteger("--concurrency", concurrency, 1),
    maxQueue: readInteger("--max-queue", flags.maxQueue, 0),
    jobs: readJobSettings(flags, allowDirs),
  };
}

export function defineServe(program: Command): void {
  const command = program
    .command("serve")
    .description("serve predictions and jobs over HTTP, and the browser page")
    .argument("<item|catalog...>", "MLM items, models' names, ONNX files with metadata, or STAC catalogs")
    .optionsGroup("Service:")
    .option("--port <n>", "the port to listen on; 0 picks a free one", "8080")
    .option("--host <address>", "the address to listen on; 0.0.0.0 for all", "127.0.0.1")
    .option("--allow-host <host[:port]>", "allow imagery on this host (repeatable; default: none)", collect)
    .option("--allow-dir <folder>", "allow imagery under this folder (repeatable; default: none)", collect)
    .addOption(new Flag("--token <secret>", "require this bearer token (default: none)").env("MLM_INFER_TOKEN"))
    .option("--cors <origin>", "allow cross-origin requests from here; * for all (repeatable; default: none)", collect)
    .option("--no-model-files", "do not let clients, or the page, download the models' weights")
    .option("--quiet", "log no requests")
    .optionsGroup("Limits:")
    .option("--max-body <size>", "the largest request body", "256MB")
    .option("--max-pixels <n>", "the most pixels in one request", "1e9")
    .option("--max-memory <size>", "memory limit for one request (default: 1GB, less on a small machine)")
    .option("--timeout <seconds>", "time limit for one request, queueing included", "300")
    .option("--concurrency <n>", `predictions that run at once (default: ${PREDICTIONS_PER_CORE} a core)`)
    .option("--max-queue <n>", "predictions that may wait in the queue", "128")
    .optionsGroup("Jobs:")
    .option("--jobs-dir <folder>", "keep jobs here, so that they outlive the process (default: a temporary folder)")
    .option("--queue <url>", "send the blocks of jobs to the workers of this Redis or Valkey (default: none)")
    .option("--job-concurrency <n>", "jobs that run at once", "2")
    .option("--max-jobs <n>", "jobs that are held, finished or not", "1000")
    .option("--max-disk <size>", "disk limit for all uploads, checkpoints and results", "10GB")
    .option("--job-timeout <seconds>", "time limit for running one job", "86400")
    .option("--job-expiry <seconds>", "how long a job is kept after it ends", "86400");
  const defaults = OPTION_LIST.map(([name]) => name).filter((name) => maySet("anyone", name));
  addOptions(command, ["load", "network", "session", ...defaults])
    .addHelpText("after", EXAMPLES)
    .action(async (names: string[], flags: ServeFlags) => {
      const settings = readSettings(flags);
      (await import("../../node/threads.js")).nodePool.warm(1);
      const { serve } = await import("../../server/serve.js");
      const hooks = { ...openTerminal(flags.quiet), announce: openTerminal().say, signal: watchInterrupts() };
      await serve(names, settings, hooks).finally(hooks.clear);
    });
}
