// Wires the page's controls to their actions.
import "./results/legend.js";
import "./results/plots.js";
import "./results/raster-layer.js";
import { takeTurns } from "../base/turns.js";
import type { Options } from "../options.js";
import { type ActivityKind, cancelActivity, getActivity, runActivity, setHasImagery, setStatus } from "./activity.js";
import { compareProviders } from "./compare.js";
import { byId, ignoreSecondClicks, onClick, onSubmit, setEnabled } from "./dom.js";
import { cancelEstimate, showEstimate } from "./estimate.js";
import type { GivenEntry, NewEntry } from "./inputs/entry.js";
import { onFiles } from "./inputs/file-picker.js";
import { addGiven, listGiven, removeGiven } from "./inputs/given.js";
import { identifyUrls } from "./inputs/kinds.js";
import { type ListActions, showGiven } from "./inputs/list.js";
import { assignRoles, type GivenRoles } from "./inputs/roles.js";
import { fetchSample } from "./inputs/sample.js";
import { sortDrop } from "./inputs/sort-drop.js";
import type { PageJob } from "./job.js";
import { showAreas } from "./map/areas.js";
import { startDrawing } from "./map/draw.js";
import { clearImagery, isDrawn } from "./map/imagery.js";
import { map, visibleBounds } from "./map/map.js";
import { BUNDLED, type ListedModel } from "./models/catalog.js";
import { cancelModelLoad } from "./models/open.js";
import { findDefaultModel, startPicker } from "./models/picker.js";
import { blame, clearWarnings, showError, showWarning } from "./notices.js";
import { followImagery } from "./options/imagery-settings.js";
import { showSettings, startSettings } from "./options/settings.js";
import { prepare } from "./prepare.js";
import { startInspector } from "./results/inspector.js";
import { startResultsPanel } from "./results/panel.js";
import { startReview } from "./results/review.js";
import { mayDiscardResults } from "./results/store.js";
import { runPageJob } from "./run.js";

let job: PageJob | undefined;
/** Set by a change during a run, which goes on as it was begun. */
let isBehind = false;
/** Drops are added in their order, however long each takes to read. */
const inTurn = takeTurns();
let sample: GivenEntry[] = [];

const isVisibleOnly = () => byId<HTMLInputElement>("visible").checked;
const getScope = (): Options => (isVisibleOnly() ? { bbox: visibleBounds() } : {});

const LIST_ACTIONS: ListActions = {
  remove(entry) {
    clearWarnings("given");
    removeGiven([entry]);
    update();
  },
  setUse(entry, use) {
    entry.use = use;
    update();
  },
};

function showInputs(): GivenRoles {
  const roles = assignRoles(listGiven());
  followImagery(roles.images);
  showGiven(roles.roles, LIST_ACTIONS);
  showAreas(listGiven(), !isDrawn(roles.imagery));
  showSettings();
  setHasImagery(roles.imagery.length > 0 || listGiven().some(({ kind }) => kind === "unread"));
  if (getActivity() !== "run" && !isDrawn(roles.imagery)) clearImagery();
  return roles;
}

/** Every activity begins by preparing, so none acts on anything but what the page shows. */
async function act(kind: ActivityKind, next: (job: PageJob, signal: AbortSignal) => unknown): Promise<void> {
  cancelEstimate();
  await runActivity(kind, async (signal) => {
    job = undefined;
    job = await prepare(showInputs, getScope(), signal);
    if (job) await next(job, signal);
  });
}

function estimate(): void {
  if (job && !getActivity()) void showEstimate(job, getScope());
}

function update(): void {
  if (getActivity() !== "run") return void act("prepare", () => setStatus("Ready")).then(estimate);
  isBehind = true;
  showInputs();
  showWarning("settings", "This run goes on as it began. What you have changed applies to the next.");
}

async function run(): Promise<void> {
  if (!mayDiscardResults()) return;
  await act("run", (ready, signal) => runPageJob(ready, getScope(), signal));
  // After a failure, its error is not to be swept away.
  if (isBehind && byId("error").hidden) update();
  isBehind = false;
}

function add(reading: Promise<NewEntry[]> | NewEntry[], next = update): void {
  const read = Promise.allSettled([reading]);
  inTurn(async () => {
    const [entries] = await read;
    if (entries.status === "rejected") return showError(entries.reason);
    clearWarnings("given");
    // The sample is only there until the user has imagery of their own.
    if (assignRoles(entries.value.map((entry) => ({ ...entry, turn: 0 }))).images.length > 0) removeGiven(sample);
    for (const { name, listed } of addGiven(entries.value))
      if (!listed) showWarning("given", `${name} was given again, and only the later one is kept.`);
    next();
  }).catch(reportError);
}

const toEntry = (listed: ListedModel): NewEntry => {
  // Its item is read if an ONNX file might be dropped for it.
  return { name: listed.name, kind: listed.host ? "unread" : "item", sources: [listed.item], listed };
};

async function readSample(): Promise<NewEntry[]> {
  const entries = await sortDrop(await fetchSample());
  return (await findDefaultModel()) === BUNDLED && !assignRoles(listGiven()).model
    ? entries
    : [...entries, toEntry(BUNDLED)];
}

onClick("sample", () => {
  // The button is about to go, and the focus would be lost with it.
  byId("run").focus({ preventScroll: true });
  setEnabled("sample", false);
  add(
    readSample().finally(() => setEnabled("sample", true)),
    () => {
      sample = assignRoles(listGiven()).images.slice(-1);
      void run();
    },
  );
});
onClick("run", run);
onClick("cancel", () => {
  cancelActivity();
  cancelModelLoad();
});
onClick("retry", update);
onClick("compare", () => act("compare", compareProviders));

const asArea = (entry: NewEntry): NewEntry =>
  entry.kind === "sidecar" ? entry : { ...entry, kind: "vector", use: "aoi" };
onFiles((files, isArea) => add(files.then(sortDrop).then((entries) => (isArea ? entries.map(asArea) : entries))));
onSubmit("url-form", () => {
  const field = byId<HTMLInputElement>("urls");
  try {
    add(identifyUrls(field.value));
    field.value = "";
  } catch (error) {
    showError(blame(error, byId("url-form")));
  }
});
byId("scope").onchange = () => (job ? estimate() : update());
map.on("moveend", () => isVisibleOnly() && estimate());

ignoreSecondClicks();
startSettings(update);
startPicker((listed) => add([toEntry(listed)]));
startDrawing((file) => add([{ name: file.name, kind: "vector", use: "aoi", sources: [file] }]));
startResultsPanel();
startInspector();
startReview();
update();
