/** Static catalogs, on disk or on a server, which are searched by following their links. */
import { inChunks, mapConcurrently } from "../../../base/lists.js";
import { asText, type FinderContext, type JsonDocument, readJsonDocument } from "../finder.js";
import { isCollection, isItem, listLinks, type StacItem, toStacItem } from "../stac-item.js";
import { listEndpoints, searchEndpoints } from "./api.js";
import type { Archive } from "./archive.js";
import { type Filter, mayHoldMatch } from "./filter.js";
import { iteratePages, limitError, listPageItems } from "./pages.js";

const MAX_DOCUMENTS = 100_000;
/** A loop need not repeat its links: a folder may be a symlink to its parent. */
const MAX_DEPTH = 32;
/** How many documents are held at once. */
const BATCH_SIZE = 64;

interface Node {
  href: string;
  /** The ids of the collections above it, the nearest first. */
  collections: string[];
}

export function openCatalog(root: JsonDocument, rootHref: string, context: FinderContext): Archive {
  const ids = new Set<string>();
  const archive = { search, listCollections: async () => [...ids], isOrdered: true };

  /** Breadth first, in the order of the links. */
  async function* search(filter: Filter): AsyncGenerator<StacItem[]> {
    const seen = new Set([rootHref]);
    let level: Node[] = [{ href: rootHref, collections: [] }];
    for (let depth = 0; level.length > 0; depth++) {
      if (depth > MAX_DEPTH) throw limitError(rootHref, `${MAX_DEPTH} levels`);
      const below: Node[] = [];
      for (const nodes of inChunks(level, BATCH_SIZE)) {
        const documents =
          depth === 0 ? [root] : await mapConcurrently(nodes, ({ href }) => readJsonDocument(href, context.io));
        for (const [i, document] of documents.entries()) {
          for (const node of yield* visit(document, nodes[i], filter)) {
            if (!seen.has(node.href)) below.push(node);
            if (seen.add(node.href).size > MAX_DOCUMENTS) throw limitError(rootHref, `${MAX_DOCUMENTS} documents`);
          }
        }
      }
      level = below;
    }
  }

  /** Yields the items that a document is or holds, and returns the links to follow from it. */
  async function* visit(document: JsonDocument, node: Node, filter: Filter): AsyncGenerator<StacItem[], Node[]> {
    const { href } = node;
    const id = isCollection(document) ? asText(document.id) : undefined;
    const collections = id ? [id, ...node.collections] : node.collections;
    const adopt = (item: StacItem) => ({ ...item, collections: [...item.collections, ...collections] });
    const page = { document, request: { href } };
    if (isItem(document)) yield [adopt(toStacItem(document, href))];
    if (Array.isArray(document.features)) {
      for await (const own of iteratePages(page, "features", context.io)) yield listPageItems(own).map(adopt);
    }
    if (id) ids.add(id);
    if (!mayHoldMatch(document, filter)) return [];
    const follow = (...relations: string[]) =>
      listLinks(document, ...relations)
        .filter(({ type }) => !/html|parquet/.test(asText(type) ?? ""))
        .map((link) => ({ href: context.named.locate(link.href, href), collections }));
    // A collection that is not the wanted one may still hold that.
    const isOther =
      filter.collection !== undefined && collections.length > 0 && !collections.includes(filter.collection);
    if (isOther) return follow("child");
    const endpoints = listEndpoints(page, "items");
    if (endpoints.length === 0) return follow("child", "item", "items");
    archive.isOrdered = false;
    for await (const items of searchEndpoints(endpoints, filter, context)) yield items.map(adopt);
    return follow("child");
  }

  return archive;
}
