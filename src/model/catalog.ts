/** Finds the models in a static STAC catalog or a STAC API. */

import { isRecord } from "../base/json.js";
import { InferError } from "../errors.js";
import { isRemote, redact, resolveHref } from "../io/href.js";
import type { Io } from "../io/io.js";
import { decodeText } from "../io/text.js";
import { findDialect } from "./describe.js";
import { MAX_DOCUMENT_BYTES, parseDocument } from "./document.js";
import { ItemField } from "./field.js";
import { ProblemReport } from "./report.js";

const MAX_LINKS = 10_000;
const CONCURRENT_READS = 8;
const FOLLOWED = /^(child|item|items|data|next)$/;

export interface CatalogItem {
  item: Record<string, unknown>;
  /** What the item's links resolve against: its own file, or the page that listed it. */
  href: string;
}

/** Yields each model item once, in catalog order. An unreadable part is skipped with a warning. */
export async function* listModels(
  catalog: string,
  io: Io,
  warn: (message: string) => void,
): AsyncGenerator<CatalogItem> {
  const queue = [catalog];
  const queued = new Set(queue);
  const listed = new Set<string>();
  const skip = (error: unknown) => {
    if (!(error instanceof InferError) || error.code === "aborted") throw error;
    warn(`Part of the catalog is left out: ${error.message}`);
    return undefined;
  };

  for (let done = 0; done < queue.length; ) {
    const hrefs = queue.slice(done, done + CONCURRENT_READS);
    done += hrefs.length;
    const pages = await Promise.all(
      hrefs.map((href) => (href === catalog ? readPage(href, io) : readPage(href, io).catch(skip))),
    );
    for (const [index, page] of pages.entries()) {
      if (!page) continue;
      for (const found of findModels(page, hrefs[index])) {
        // An API can list one item through several links.
        const key = JSON.stringify([found.item.collection, found.item.id, found.item.assets, found.href]);
        if (!listed.has(key)) yield found;
        listed.add(key);
      }
      for (const link of findLinks(page)) {
        try {
          const href = resolveHref(link, hrefs[index]);
          if (!queued.has(href)) queue.push(href);
          queued.add(href);
        } catch (error) {
          skip(error);
        }
      }
    }
    if (queue.length > MAX_LINKS) {
      throw new InferError("limit", `${redact(catalog)} leads to more links than the limit of ${MAX_LINKS}.`, {
        hint: "Name the collection that holds the models.",
      });
    }
  }
}

export async function findModel(
  catalog: string,
  id: string,
  io: Io,
  warn: (message: string) => void,
): Promise<CatalogItem> {
  const others: unknown[] = [];
  for await (const found of listModels(catalog, io, warn)) {
    if (String(found.item.id) === id) return found;
    if (others.length < 10) others.push(found.item.id);
  }
  throw new InferError("item", `${redact(catalog)} has no model "${id}". It has ${others.join(", ") || "none"}.`, {
    hint: `List them all with "mlm-infer models ${redact(catalog)}".`,
  });
}

async function readPage(href: string, io: Io): Promise<ItemField> {
  const bytes = await io.read(href, MAX_DOCUMENT_BYTES);
  if (!bytes) throw new InferError("item", `There is no file ${redact(href)}.`);
  return new ItemField(await parseDocument(decodeText(bytes), redact(href)), "", new ProblemReport());
}

function findModels(page: ItemField, href: string): CatalogItem[] {
  return [page, ...page.get("features").list()].flatMap((entry) => {
    if (!isRecord(entry.value) || entry.get("extent").given || !findDialect(entry)) return [];
    const self = entry === page ? undefined : findHrefs(entry, /^self$/).find(isRemote);
    return { item: entry.value, href: self ?? href };
  });
}

function findLinks(page: ItemField): string[] {
  if (page.get("type").value === "Feature") return [];
  // Some APIs end in an empty page whose `next` links never stop.
  if (Array.isArray(page.get("features").value) && page.get("features").list().length === 0) return [];
  return [page, ...page.get("collections").list()].flatMap((holder) => findHrefs(holder, FOLLOWED));
}

function findHrefs(holder: ItemField, rel: RegExp): string[] {
  const links = holder.get("links").list();
  return links
    .filter((link) => rel.test(link.get("rel").text() ?? "") && !/html/.test(link.get("type").text() ?? ""))
    .flatMap((link) => link.get("href").text() ?? []);
}
