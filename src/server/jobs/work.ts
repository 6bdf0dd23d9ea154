// A job in its thread: it is checked when it comes, and run when its turn does.
import { mkdir, readdir, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { ignore } from "../../base/ignore.js";
import { RESUME_SUFFIX } from "../../cluster/request.js";
import { InferError } from "../../errors.js";
import { checkHost, restrictFiles } from "../../io/allow-lists.js";
import { isUrl, isWebUrl } from "../../io/href.js";
import type { JobHooks } from "../../jobs/run-job.js";
import { nodeFiles } from "../../node/files.js";
import type { Options } from "../../options.js";
import type { ResultSchema } from "../../output/results.js";
import type { UserInput } from "../../run/platform.js";
import type { RunProgress } from "../../run/run.js";
import type { Remote } from "../../run/workers/rpc.js";
import { enforceLimits, runForClient, type TaskContext } from "../client-run.js";
import { HttpError } from "../http-error.js";
import type { ServedModel } from "../models.js";
import { listLacking, splitExtras } from "../negotiate.js";
import { parseUpload } from "../read-upload.js";
import { parseQuery } from "../request.js";
import { checkOptions } from "./check-options.js";
import { findJobFormat, parseFormats, toOutputRequest } from "./formats.js";
import type { JobResults, StoredRequest } from "./record.js";
import { collectResults } from "./results.js";

export interface JobOrder {
  model: string;
  request: StoredRequest;
  /** Where its upload is, and where its checkpoints and results go. */
  folders: { input: string; results: string };
}

/** What a running job tells the main thread. */
export interface JobListeners {
  onPlan(lines: string[]): void;
  onProgress(progress: RunProgress): void;
  onWarning(message: string): void;
}

const MAX_PLAN_LINES = 50;

async function parseOrder({ models }: TaskContext, { model, request, folders }: JobOrder) {
  const runner = models.get(model) as ServedModel;
  const upload = { folder: folders.input, parts: request.parts };
  const { extras, query } = splitExtras(request.query);
  const { formats: inQuery, ...plain } = query;
  const body = await parseUpload(upload, request.contentType);
  const options = { ...parseQuery(plain), ...body.options };
  const usual = listLacking(runner.model, options).includes("features") ? "tif" : "geojson";
  const formats = parseFormats([body.formats ?? inQuery ?? [], extras].flat(), usual);
  const locate = (input: UserInput) =>
    typeof input === "string" && !isUrl(input) && !/^file:/i.test(input) ? resolve(request.directory, input) : input;
  return { runner, upload, formats, imagery: body.imagery.map(locate), options };
}

/** Rejects the formats that a model does not fill. */
function checkFormats(
  formats: string[],
  task: string,
  { features }: Options,
  gives: (holds: "features" | "raster" | "probabilities") => boolean,
) {
  for (const format of formats) {
    const { holds } = findJobFormat(format);
    if (holds === undefined || holds === "picture" || gives(holds)) continue;
    const message = `formats has ${format}, and this ${task} model gives no ${holds}${features ? " with features" : ""}.`;
    throw new HttpError("option", message, "Leave it out.");
  }
}

/** The run checks each read. This only spares the client a job that is sure to fail. */
async function checkAccess(imagery: UserInput[], { allowHosts, allowDirs = [] }: Options): Promise<void> {
  const files = restrictFiles(nodeFiles, allowDirs);
  for (const input of imagery) {
    if (typeof input !== "string" || /^file:|^[^/]*\/\/[^/]*\{/i.test(input)) continue;
    if (!isUrl(input)) await files.realPath(input);
    else if (isWebUrl(input) && URL.canParse(input)) checkHost(new URL(input), { allowHosts });
  }
}

/** Refuses all that can be seen to be wrong without opening a file or running the model. Gives the job's formats. */
export async function checkJob(context: TaskContext, order: JobOrder): Promise<string[]> {
  const { runner, upload, formats, imagery, options } = await parseOrder(context, order);
  await checkOptions(runner, options, imagery.length);
  checkFormats(formats, runner.model.task, options, (holds) => !listLacking(runner.model, options).includes(holds));
  await checkAccess(imagery, enforceLimits(context.settings, upload));
  return formats;
}

/** Of an earlier attempt, only the checkpoints are of use. */
async function prepareFolder(folder: string, keepsCheckpoints: boolean): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const name of await readdir(folder)) {
    if (!(keepsCheckpoints && name.endsWith(RESUME_SUFFIX)))
      await rm(join(folder, name), { recursive: true, force: true });
  }
}

/** A user of the command is asked to delete such a folder. Here there is nobody to ask, and nothing to go back to. */
function refusesCheckpoints(error: unknown, folder: string): boolean {
  if (!(error instanceof InferError) || error.code !== "option") return false;
  return error.message.includes(folder) && error.message.includes(RESUME_SUFFIX);
}

export async function doJob(context: TaskContext, order: JobOrder, tell: Remote<JobListeners>): Promise<JobResults> {
  const { settings, stats, signal, sanitize } = context;
  const { formats, ...request } = await parseOrder(context, order);
  const folder = order.folders.results;
  await prepareFolder(folder, true);

  let scenes: ResultSchema["scenes"] = [];
  const hooks: JobHooks = {
    warn: (message) => void tell.onWarning(sanitize(message)).catch(ignore),
    onProgress: (progress) => void tell.onProgress(progress).catch(ignore),
    onPlanned({ schema }) {
      checkFormats(formats, schema.task, request.options, (holds) => schema[holds] !== undefined);
      scenes = schema.scenes;
      tell.onPlan(schema.decisions.slice(0, MAX_PLAN_LINES).map(sanitize)).catch(ignore);
    },
  };
  const spec = { ...request, output: toOutputRequest(formats, folder), resume: true };
  const run = (queue: string | undefined, own: JobHooks) => runForClient(context, { ...spec, queue }, own);
  const { queue } = settings.jobs;
  const hasUpload = request.imagery.some((input) => typeof input === "string" && input.startsWith(order.folders.input));
  const start = async () =>
    queue === undefined
      ? run(undefined, hooks)
      : (await import("./on-queue.js")).runOnQueue(context, { queue, hasUpload, hooks, run });

  const { features = 0 } = await start().catch(async (error) => {
    if (!refusesCheckpoints(error, folder)) throw error;
    context.log(`A job starts again. ${error.message}`);
    hooks.warn?.("The imagery or the service changed while the job was interrupted, so it started again.");
    await prepareFolder(folder, false);
    return start();
  });
  stats.features = features;
  const results = await collectResults({ folder, model: request.runner.model, formats, scenes, signal, sanitize });
  return formats.some((format) => findJobFormat(format).holds === "features") ? { ...results, features } : results;
}
