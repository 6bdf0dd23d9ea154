/** The items that a STAC document stands for, after the filters. No asset is opened here. */

import { counted } from "../../../base/format.js";
import { ignore } from "../../../base/ignore.js";
import { asList, asObject } from "../../../base/json.js";
import { InferError, refuse } from "../../../errors.js";
import { redact } from "../../../io/href.js";
import { isDenied } from "../../../io/status.js";
import { asText, type FinderContext, type JsonDocument } from "../finder.js";
import { isCollection, isItem, listLinks, readTimes, type StacItem, toStacItem } from "../stac-item.js";
import { openApi } from "./api.js";
import { openCatalog } from "./catalog.js";
import { createFilter, type Filter, findFailedFilter, toMiss } from "./filter.js";
import type { Miss } from "./miss.js";
import { checkCollection, explainEmptySearch } from "./no-result.js";
import { iteratePages, limitError, listPageItems } from "./pages.js";

const MAX_ITEMS = 100_000;
const DEFAULT_MAX_SCENES = 500;

/** Undefined unless the document is STAC. It is empty when a saved item or item collection is filtered out. */
export async function findItems(document: JsonDocument, href: string, context: FinderContext) {
  const filter = createFilter(context);
  const isSaved = isItem(document) || asList(document.features).map(asObject).some(isItem);
  if (isSaved) return filterSaved(document, href, filter, context);
  return isCatalog(document) ? searchArchive(document, href, filter, context) : undefined;
}

const isCatalog = (document: JsonDocument) =>
  document.type !== "FeatureCollection" &&
  document.type !== "Feature" &&
  listLinks(document, "search", "data", "items", "child", "item").length > 0;

async function filterSaved(document: JsonDocument, href: string, filter: Filter, context: FinderContext) {
  const { io, warn, options } = context;
  async function* listBatches(): AsyncGenerator<StacItem[]> {
    if (isItem(document)) return yield [toStacItem(document, href)];
    let count = 0;
    const warnOfRest = () => warn(`${redact(href)} may have more pages. Only its first ${count} items are read.`);
    for await (const page of iteratePages({ document, request: { href } }, "features", io, warnOfRest)) {
      const items = listPageItems(page);
      count += items.length;
      yield items;
    }
  }
  // Whoever saved a search has seen its size, so only a limit that is stated holds.
  const { items, misses } = await collect(listBatches(), href, filter, context, options.maxScenes);
  if (items.length === 0) context.onFilteredOut(misses);
  return items;
}

async function searchArchive(document: JsonDocument, href: string, given: Filter, context: FinderContext) {
  if (!given.area) {
    const kind = isCollection(document) ? "collection" : listLinks(document, "search").length > 0 ? "API" : "catalog";
    refuse(`${redact(href)} is a STAC ${kind}, and searching it needs an area.`, "Add --bbox or --aoi.");
  }
  const archive = (await openApi(document, href, given.collection, context)) ?? openCatalog(document, href, context);
  const filter = { ...given, collection: archive.collection ?? given.collection };
  const limit = context.options.maxScenes ?? DEFAULT_MAX_SCENES;
  const { items, misses } = await collect(archive.search(filter), href, filter, context, limit).catch(async (error) => {
    // Some servers answer an unknown collection with an error, and others with no items.
    const mayBeUnknown = !archive.isOrdered && error.code !== "limit" && !isDenied(error);
    throw (mayBeUnknown && (await checkCollection(href, archive, filter).catch(ignore))) || error;
  });
  if (items.length === 0) throw await explainEmptySearch(href, archive, filter, misses);
  return archive.isOrdered ? items : sortNewestFirst(items);
}

/** An id alone would not do: items that were written by hand may share one. A signed link differs on each page. */
function identify({ document: { id, assets }, collections }: StacItem): string {
  const hrefs = Object.values(asObject(assets)).map((asset) => asText(asObject(asset).href) ?? "");
  return JSON.stringify(asText(id) ? [collections[0], id, redact(hrefs.sort()[0] ?? "")] : hrefs);
}

/** It stops at the first item over the limit, so that a search of a continent is refused at once. */
async function collect(
  batches: AsyncIterable<StacItem[]>,
  href: string,
  filter: Filter,
  { named }: FinderContext,
  maxScenes = Infinity,
) {
  const items: StacItem[] = [];
  const misses: Miss[] = [];
  const seen = new Set<string>();
  for await (const batch of batches) {
    for (const item of batch) {
      const identity = identify(item);
      if (seen.has(identity)) continue;
      if (seen.add(identity).size > MAX_ITEMS) throw limitError(href, `${MAX_ITEMS} items`);
      named.addAssets(item.document.assets, item.base);
      const failed = findFailedFilter(item, filter);
      if (failed) misses.push(toMiss(item, failed));
      else if (items.push(item) > maxScenes) throw tooManyError(href, maxScenes);
    }
  }
  return { items, misses };
}

function tooManyError(href: string, maxScenes: number): InferError {
  return new InferError("limit", `The search of ${redact(href)} finds more than ${counted(maxScenes, "scene")}.`, {
    hint: "Narrow it with --datetime, --max-cloud or a smaller area, or raise --max-scenes.",
  });
}

/** As most servers order them, but with ties settled, since --resume needs the same order each time. */
function sortNewestFirst(items: StacItem[]): StacItem[] {
  const keyed = items.map((item) => ({
    item,
    time: Date.parse(readTimes(item.document).time ?? "") || 0,
    key: identify(item),
  }));
  return keyed.sort((a, b) => b.time - a.time || (a.key < b.key ? -1 : 1)).map(({ item }) => item);
}
