// Brings the model, the map and the plan in line with what is given and set. What has not changed is kept.
import { throwIfAborted, toInferError } from "../errors.js";
import { FEATURE_OPTIONS, listSources, type Options } from "../options.js";
import type { RunPreview } from "../web/backend.js";
import { setStatus } from "./activity.js";
import { clearComparison } from "./compare.js";
import { byId, setFacts, setOptionalText } from "./dom.js";
import { capitalise } from "./format.js";
import type { PageModel } from "./inputs/choose-model.js";
import type { FileOrUrl } from "./inputs/entry.js";
import { listGiven } from "./inputs/given.js";
import { findRow } from "./inputs/list.js";
import { identifyUnread, readShapes } from "./inputs/read.js";
import type { GivenRoles } from "./inputs/roles.js";
import type { PageJob } from "./job.js";
import { toStateKey } from "./keys.js";
import { isDrawn, showImagery } from "./map/imagery.js";
import { showFailedModel, showUnopenedModel } from "./models/card.js";
import { closeModel, isOpen, type OpenModel, openModel } from "./models/open.js";
import { findDefaultModel } from "./models/picker.js";
import { blame, clearWarnings, showWarning } from "./notices.js";
import { findBandFiles } from "./options/band-files.js";
import { describeControls } from "./options/controls.js";
import { readSettings } from "./options/settings.js";
import { setCurrentJob } from "./results/panel.js";
import { withCalls } from "./runtime.js";

let last: PageJob | undefined;

function addVectors(settings: Options, { vectors }: GivenRoles): Options {
  const options = { ...settings };
  for (const name of FEATURE_OPTIONS) {
    const sources = vectors.flatMap(({ entry, sources }) => (entry.use === name ? sources : []));
    const urls = [...listSources(settings[name]), ...sources.filter((source) => typeof source === "string")];
    // Files stay together, so that a Shapefile finds its parts.
    const files = sources.filter((source) => source instanceof File);
    if (urls.length > 0) options[name] = files.length > 0 ? [...urls, files] : urls;
    else if (files.length > 0) options[name] = files;
  }
  return options;
}

function showPlan(model?: OpenModel, view?: Pick<RunPreview, "bands">, preview?: RunPreview): void {
  const decisions = (preview?.decisions ?? []).map((line) => line.split(/: (.*)/s));
  setOptionalText("imagery-facts", decisions.find(([topic]) => topic === "imagery")?.[1]);
  setFacts(
    "decisions",
    decisions.map(([topic, text]) => [capitalise(topic), text]),
  );
  byId("plan").hidden = !preview;
  const imageryBands = view?.bands.map(({ name }) => name) ?? [];
  describeControls({ modelBands: model?.card.bands ?? [], imageryBands, settings: preview?.settings });
}

/** Undefined when there is neither imagery nor a model that was asked for, so that nothing is loaded unasked. */
async function findModel({ model, fault, imagery }: GivenRoles): Promise<PageModel | undefined> {
  if (model) return model;
  const listed = await findDefaultModel();
  const usual = { name: listed.name, sources: [listed.item], listed };
  if (!fault && imagery.length > 0) return usual;
  closeModel();
  showUnopenedModel(fault ? { name: "No model" } : usual, listed.isServed ? "Served model" : "Bundled model");
  if (!fault) return undefined;
  showFailedModel(fault);
  throw fault;
}

/** With the imagery on the map meanwhile, since a model may take minutes to download. */
function openGivenModel(given: PageModel, imagery: FileOrUrl[], options: Options, signal: AbortSignal) {
  if (imagery.length > 0 && !isDrawn(imagery) && !isOpen(given, options)) void showImagery(imagery, options);
  const entry = listGiven().find(({ sources }) => sources[0] === given.sources[0]);
  return openModel(given, options, signal).catch((error) => Promise.reject(blame(error, entry && findRow(entry))));
}

/** Plans the job, and shows it. Map tiles and archives open only with an area, which may be the visible one. */
async function plan({ model, imagery, options }: PageJob, scope: Options, signal: AbortSignal): Promise<void> {
  const onWarning = (message: string) => showWarning("plan", message);
  async function attempt(options: Options): Promise<void> {
    const preview = await withCalls(signal, async (signal) =>
      (await model.beginRun(imagery, { ...options, signal, onWarning })).steps.preview(),
    );
    await showImagery(imagery, options, model);
    throwIfAborted(signal);
    showPlan(model, preview, preview);
    // Dates that are swapped give an answer that looks as good as the right one.
    const dates = preview.orderedDates.join("; ");
    if (dates) onWarning(`Dates follow the list's order: ${dates}. To swap them, give the first again.`);
  }
  setStatus("Opening the imagery");
  await attempt(options).catch((error) => (scope.bbox ? attempt({ ...options, ...scope }) : Promise.reject(error)));
}

/** The imagery is shown all the same, and its bands offered. A server that has just failed is not asked again. */
async function showUnplanned({ imagery, options, model }: Partial<PageJob>, error: unknown, signal: AbortSignal) {
  throwIfAborted(signal);
  setCurrentJob(undefined);
  const isUnreachable = model !== undefined && toInferError(error).code === "network";
  const view = imagery?.length && !isUnreachable ? await showImagery(imagery, options ?? {}) : undefined;
  throwIfAborted(signal);
  showPlan(model, view);
}

/** `showInputs` shows the list, and gives its roles. Undefined when there is no imagery yet. */
export async function prepare(
  showInputs: () => GivenRoles,
  scope: Options,
  signal: AbortSignal,
): Promise<PageJob | undefined> {
  const before = last;
  const known: Partial<PageJob> = { imagery: showInputs().imagery };
  last = undefined;
  setStatus("Reading");
  try {
    const settings = readSettings();
    await identifyUnread(listGiven(), settings, signal);
    await readShapes(showInputs().vectors, settings, signal);
    const roles = showInputs();
    const { imagery, images } = roles;
    const options = findBandFiles(addVectors(settings, roles), imagery);
    Object.assign(known, { imagery, options });
    const given = await findModel(roles);
    throwIfAborted(signal);
    const key = toStateKey(given?.sources, given?.replacement, imagery, { ...options, provider: undefined });
    setCurrentJob(key);
    if (given && before?.key === key && isOpen(given, options) && isDrawn(imagery)) {
      last = before;
      return last;
    }
    clearWarnings("plan");
    if (before?.key !== key) clearComparison();
    known.model = given && (await openGivenModel(given, imagery, options, signal));
    if (!given || !known.model || imagery.length === 0) {
      showPlan(known.model);
      setStatus("No imagery yet");
      return undefined;
    }
    const job = { key, given, model: known.model, imagery, imageryNames: images.map(({ name }) => name), options };
    await plan(job, scope, signal);
    last = job;
    return last;
  } catch (error) {
    await showUnplanned(known, error, signal);
    throw error;
  }
}
