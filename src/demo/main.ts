// Wires the page's controls to their actions.
import type { InferOptions } from "../api/types.js";
import { InferError, throwIfAborted } from "../errors.js";
import { flagOf, formatHelp, type Options } from "../options.js";
import { cancel, isBusy, perform, setStatus } from "./activity.js";
import { compare } from "./compare.js";
import { byId, onSubmit, setFacts } from "./dom.js";
import { dropEstimate, estimate } from "./estimate.js";
import { FLAGS, parseFlags } from "./flags.js";
import { type Inputs, type ModelInput, sortFiles, sortUrls } from "./inputs.js";
import { startInspector } from "./inspector.js";
import { fetchSample, onFiles, SAMPLE_ITEM } from "./intake.js";
import { type Job, openJob, runJob } from "./job.js";
import { map, visibleBounds } from "./map.js";
import { showWarning } from "./notices.js";

let model: ModelInput = { item: SAMPLE_ITEM };
let imagery: Inputs["imagery"];
let job: Job | undefined;

const entered = (id: string) => byId<HTMLInputElement>(id).value;
const isVisibleOnly = () => byId<HTMLInputElement>("visible").checked;
const scope = (): Options => (isVisibleOnly() ? { bbox: visibleBounds() } : {});

function settings(signal: AbortSignal, warn?: (message: string) => void): InferOptions {
  const provider = entered("provider") as Options["provider"];
  return { model: model.model, ...parseFlags(entered("flags"), warn), provider, signal };
}

function act(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  dropEstimate();
  return perform(work);
}

function estimateIfIdle(): void {
  if (job && !isBusy()) void estimate(job, scope());
}

/** What is not given stays as it was. `next` follows only if it all opens. */
async function open(read?: (signal: AbortSignal) => Promise<Inputs>, next = estimateIfIdle): Promise<void> {
  let opened: Job | undefined;
  await act(async (signal) => {
    setStatus("Reading");
    const inputs = await read?.(signal);
    throwIfAborted(signal);
    model = inputs?.model ?? model;
    imagery = inputs?.imagery ?? imagery;
    const warnings: string[] = [];
    const options = settings(signal, (message) => warnings.push(message));
    job = undefined;
    // Opening clears the notices.
    job = opened = await openJob(model, imagery, options).finally(() => warnings.forEach(showWarning));
  });
  if (opened) next();
}

function run(): void {
  const ready = job;
  if (ready) void act((signal) => runJob(ready, { ...scope(), signal }));
}

async function sortDropped(dropped: Promise<File[]>): Promise<Inputs> {
  const files = await dropped;
  if (files.length === 0) throw new InferError("imagery", "The folder is empty.");
  return sortFiles(files, Array.isArray(model.item) ? model.item : []);
}

byId("sample").onclick = () => {
  void open(async () => ({ model: { item: SAMPLE_ITEM }, imagery: await fetchSample() }), run);
  // The button is about to go, and the focus would be lost with it.
  byId("run").focus({ preventScroll: true });
};

byId("run").onclick = () => (isBusy() ? cancel() : run());

byId("compare").onclick = () =>
  act(async (signal) => {
    if (!job) return;
    await compare({ model, imagery: job.imagery }, settings(signal), (name) => setStatus(`Timing ${name}`));
    setStatus("Compared");
  });

onFiles((files) => open(() => sortDropped(files)));
onSubmit("url-form", () => open((signal) => sortUrls(entered("urls"), settings(signal))));
onSubmit("flags-form", () => open());
// With nothing open yet, the choice waits for the first model.
byId("provider").onchange = () => imagery && open();
byId("scope").onchange = estimateIfIdle;
map.on("moveend", () => isVisibleOnly() && estimateIfIdle());

setFacts(
  "flag-help",
  FLAGS.map(([name, option]) => [`${flagOf(name)} ${option.value ?? ""}`, formatHelp(option)]),
);
startInspector();
