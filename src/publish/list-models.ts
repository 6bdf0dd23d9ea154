/** Lists a catalog's models, and whether each can run, going by its item alone. */
import { sumAll } from "../base/numbers.js";
import { isRemote, isUrl, percentDecode, redact, resolveHref } from "../io/href.js";
import type { Io } from "../io/io.js";
import { type CatalogItem, listModels } from "../model/catalog.js";
import { describeItem, getProperties } from "../model/describe.js";
import type { ItemAsset } from "../model/description.js";
import { readTasks } from "../model/dialects/common.js";
import { ItemField } from "../model/field.js";
import { inspectWithoutGraph } from "../model/inspect.js";
import { readLicence } from "../model/licence.js";
import { describeProblem, ProblemReport } from "../model/report.js";
import { findSupportedTasks } from "../model/task.js";
import { resolveInputs } from "../plan/resolve.js";
import { planChannels } from "../plan/scaling.js";

export interface ModelListing {
  id: string;
  name: string;
  version: string | null;
  /** False when it is deprecated, or the catalog has a later version under its name. */
  latest: boolean;
  deprecated: boolean;
  tasks: string[];
  classes: string[];
  /** Its GSD, in metres. */
  resolution: number | null;
  license: string | null;
  /** What the licence forbids or demands, beyond credit. */
  terms: string | null;
  /** Whether its ONNX file is behind a link, and whether that file has a checksum. */
  remote: boolean;
  pinned: boolean;
  /** The bytes of its weights, perhaps roughly. */
  size: number | null;
  /** Null when the item has no bbox or geometry. */
  bbox: number[] | null;
  /** The only hardware that it runs on, where the item insists on some. */
  requires: string | null;
  runnable: boolean;
  /** Why it cannot run, each with its remedy. */
  reasons: string[];
  /** What to give a command as its `<item>`. */
  use: string;
}

export interface ModelFilter {
  task?: string;
  bbox?: number[];
}

interface CatalogEntry extends Omit<ModelListing, "use" | "latest"> {
  href: string;
  time: number;
}

/** Latest versions first. `named` is the catalog as the user wrote it. */
export async function listCatalog(
  catalog: string,
  named: string,
  filter: ModelFilter,
  io: Io,
  warn: (message: string) => void,
): Promise<ModelListing[]> {
  const entries = new Map<string, CatalogEntry & { use: string }>();
  const ids = new Set<string>();
  for await (const found of listModels(catalog, io, warn)) {
    const entry = await describeEntry(found, io);
    const key = JSON.stringify([found.item.collection, entry.id, entry.version, found.item.assets]);
    if (entries.has(key)) continue;
    // An id leads to the first item that has it, so any other is named by its own file or page.
    const holder = ids.has(entry.id) || found.item.id === undefined ? entry.href : named;
    const id = isRemote(holder) ? encodeURIComponent(entry.id) : entry.id;
    entries.set(key, { ...entry, use: found.item.id === undefined ? redact(holder) : `${redact(holder)}#${id}` });
    ids.add(entry.id);
  }

  const seen = new Set<string>();
  const listings = [...entries.values()].sort(byRecency).map(({ href: _, time: __, ...entry }) => {
    const latest = !entry.deprecated && !seen.has(entry.name);
    seen.add(entry.name);
    return { ...entry, latest };
  });
  return listings.filter((listing) => passes(listing, filter)).sort((a, b) => Number(b.latest) - Number(a.latest));
}

async function describeEntry({ item, href }: CatalogItem, io: Io): Promise<CatalogEntry> {
  const report = new ProblemReport();
  const root = new ItemField(item, "", report);
  const properties = getProperties(root);
  const description = describeItem(item, "item", {}, report);
  const candidates = description && inspectWithoutGraph(description, report);
  const resolved = candidates && resolveInputs(candidates, {}, report);
  for (const graph of [description?.asset, description?.decoderAsset])
    if (graph) await checkLink(graph, href, io, report);
  try {
    if (description && resolved) planChannels(resolved, description.settings.defaults);
  } catch (error) {
    report.caught("scaling", error);
  }

  const {
    id = "",
    name = id,
    tasks = [],
    outputs = [],
    accelerator,
    asset,
    decoderAsset,
    assets = [],
    resolution,
  } = description ?? {};
  const licence = readLicence(properties);
  const files = assets.filter((one) => one === asset || one === decoderAsset || /[._]data$/.test(one.href));
  const errors = report.problems.filter(({ level }) => level === "error");
  return {
    id,
    name,
    version: properties.get("version").or(root.get("version")).text() ?? null,
    deprecated: properties.get("deprecated").isTrue(),
    tasks: [...new Set([...tasks, ...outputs.flatMap((output) => output.tasks)])],
    classes: outputs.find(({ classes }) => classes.length > 0)?.classes.map((entry) => entry.name) ?? [],
    resolution: resolution && "metres" in resolution ? resolution.metres : null,
    license: licence.name ?? null,
    terms: licence.terms ?? null,
    remote: isRemote(href) || isRemote(asset?.href ?? ""),
    pinned: asset?.checksum !== undefined,
    size: sumAll(files.map(({ size, approximateSize }) => size ?? approximateSize ?? 0)) || null,
    bbox: readBbox(root),
    requires: (accelerator?.constrained && accelerator.name) || null,
    runnable: errors.length === 0,
    reasons: errors.map(describeProblem),
    href,
    time: Date.parse(properties.get("updated", "created", "datetime").text() ?? "") || 0,
  };
}

/** A remote file is taken on trust: asking every host in a catalog would be slow, and tell them who is looking. */
async function checkLink({ href: link, where }: ItemAsset, base: string, io: Io, report: ProblemReport): Promise<void> {
  try {
    const href = resolveHref(link, base);
    if (isRemote(href)) return;
    const file = isUrl(href) ? undefined : ((await io.open(href)) ?? (await io.open(percentDecode(href))));
    if (!file) report.error(`${where}.href`, `${redact(link)} cannot be reached.`, "Give a copy with --model.");
    await file?.close();
  } catch (error) {
    report.caught(`${where}.href`, error);
  }
}

function readBbox(root: ItemField): number[] | null {
  const box = root
    .get("bbox")
    .list()
    .flatMap((edge) => edge.number() ?? []);
  if (box.length === 4) return box;
  if (box.length === 6) return [box[0], box[1], box[3], box[4]];
  const positionsIn = (node: unknown): number[][] =>
    !Array.isArray(node) ? [] : typeof node[0] === "number" ? [node] : node.flatMap(positionsIn);
  const positions = positionsIn(root.get("geometry").get("coordinates").value);
  const edges = [Math.min, Math.max].flatMap((pick) =>
    [0, 1].map((axis) => positions.reduce((edge, position) => pick(edge, position[axis]), positions[0]?.[axis])),
  );
  return edges.every(Number.isFinite) ? edges : null;
}

const natural = new Intl.Collator("en", { numeric: true }).compare;

/** 1.10 is later than 1.9, and 2.0 later than 2.0-rc1. */
function compareVersions(a: string | null, b: string | null): number {
  const [first, second] = [a, b].map((version) => /^v?(.*?)(?:-([a-z].*))?$/is.exec(version ?? "") ?? []);
  return natural(first[1], second[1]) || Number(!first[2]) - Number(!second[2]) || natural(first[2], second[2]);
}

function byRecency(a: CatalogEntry, b: CatalogEntry): number {
  const byVersion = Number(a.deprecated) - Number(b.deprecated) || compareVersions(b.version, a.version);
  return natural(a.name, b.name) || byVersion || b.time - a.time;
}

function passes({ tasks, bbox }: ModelListing, filter: ModelFilter): boolean {
  const [wanted] = readTasks(new ItemField(filter.task, "", new ProblemReport()));
  const fitsTask = !wanted || tasks.some((task) => sameTask(task, wanted));
  return fitsTask && (!filter.bbox || !bbox || bboxesIntersect(bbox, filter.bbox));
}

/** A general task, such as segmentation, covers its kinds, and `embedding` finds MLM's `similarity-search`. */
function sameTask(task: string, wanted: string): boolean {
  const embeds = wanted === "embedding" && findSupportedTasks([task], "", new ProblemReport())[0] === wanted;
  return task === wanted || task.endsWith(`-${wanted}`) || wanted.endsWith(`-${task}`) || embeds;
}

/** Either box may cross the antimeridian. */
function bboxesIntersect(a: number[], b: number[]): boolean {
  const span = ([west, , east]: number[]) => (east >= west ? east - west : east - west + 360);
  const startsIn = (inner: number[], outer: number[]) => (((inner[0] - outer[0]) % 360) + 360) % 360 <= span(outer);
  return a[1] <= b[3] && b[1] <= a[3] && (startsIn(a, b) || startsIn(b, a));
}
