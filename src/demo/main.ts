// Wires the page's controls to their actions.
import type { InferOptions } from "../api/types.js";
import { InferError, throwIfAborted } from "../errors.js";
import { formatFlag, formatHelp, type Options } from "../options.js";
import { cancelActivity, isBusy, runActivity, setStatus } from "./activity.js";
import { compareProviders } from "./compare.js";
import { byId, onSubmit, setFacts } from "./dom.js";
import { fetchSample, onFiles, SAMPLE_ITEM } from "./file-picker.js";
import { FLAGS, parseFlags } from "./flags.js";
import { classifyFiles, classifyUrls, type PageInputs, type PageModel } from "./inputs.js";
import { startInspector } from "./inspector.js";
import { cancelEstimate, openPageJob, type PageJob, runPageJob, showEstimate } from "./job.js";
import { map, visibleBounds } from "./map.js";
import { showWarning } from "./notices.js";

let model: PageModel = { item: SAMPLE_ITEM };
let imagery: PageInputs["imagery"];
let job: PageJob | undefined;

const readField = (id: string) => byId<HTMLInputElement>(id).value;
const isVisibleOnly = () => byId<HTMLInputElement>("visible").checked;
const scope = (): Options => (isVisibleOnly() ? { bbox: visibleBounds() } : {});

function readOptions(signal: AbortSignal, warn?: (message: string) => void): InferOptions {
  const provider = readField("provider") as Options["provider"];
  return { model: model.model, ...parseFlags(readField("flags"), warn), provider, signal };
}

function act(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  cancelEstimate();
  return runActivity(work);
}

function estimateIfIdle(): void {
  if (job && !isBusy()) void showEstimate(job, scope());
}

/** What is not given stays as it was. `next` follows only if it all opens. */
async function open(read?: (signal: AbortSignal) => Promise<PageInputs>, next = estimateIfIdle): Promise<void> {
  let opened: PageJob | undefined;
  await act(async (signal) => {
    setStatus("Reading");
    const inputs = await read?.(signal);
    throwIfAborted(signal);
    model = inputs?.model ?? model;
    imagery = inputs?.imagery ?? imagery;
    const warnings: string[] = [];
    const options = readOptions(signal, (message) => warnings.push(message));
    job = undefined;
    // Opening clears the notices.
    job = opened = await openPageJob(model, imagery, options).finally(() => warnings.forEach(showWarning));
  });
  if (opened) next();
}

function run(): void {
  const ready = job;
  if (ready) void act((signal) => runPageJob(ready, { ...scope(), signal }));
}

async function classifyDropped(dropped: Promise<File[]>): Promise<PageInputs> {
  const files = await dropped;
  if (files.length === 0) throw new InferError("imagery", "The folder is empty.");
  return classifyFiles(files, Array.isArray(model.item) ? model.item : []);
}

byId("sample").onclick = () => {
  void open(async () => ({ model: { item: SAMPLE_ITEM }, imagery: await fetchSample() }), run);
  // The button is about to go, and the focus would be lost with it.
  byId("run").focus({ preventScroll: true });
};

byId("run").onclick = () => (isBusy() ? cancelActivity() : run());

byId("compare").onclick = () => act(async (signal) => job && compareProviders(model, job.imagery, readOptions(signal)));

onFiles((files) => open(() => classifyDropped(files)));
onSubmit("url-form", () => open((signal) => classifyUrls(readField("urls"), readOptions(signal))));
onSubmit("flags-form", () => open());
// With nothing open yet, the choice waits for the first model.
byId("provider").onchange = () => imagery && open();
byId("scope").onchange = estimateIfIdle;
map.on("moveend", () => isVisibleOnly() && estimateIfIdle());

const help = FLAGS.map(
  ([name, option]) => [`${formatFlag(name, option)} ${option.value ?? ""}`, formatHelp(option)] as const,
);
setFacts("flag-help", help);
startInspector();
