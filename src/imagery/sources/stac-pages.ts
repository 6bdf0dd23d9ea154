/** The items of an item collection, over all its pages. */
import { isRemote, redact, resolveHref } from "../../assets/href.js";
import { isRecord } from "../../base/json.js";
import { InferError } from "../../errors.js";
import type { Context } from "../chips/image-file.js";
import { type Json, listOf, objectOf, readDocument, textOf } from "./source.js";

const MAX_ITEMS = 100_000;
const MAX_PAGES = 1000;

export const isItem = (value: Json): boolean => value.type === "Feature" && isRecord(value.assets);

/** Each comes with the URL of its page, against which its links resolve. */
export async function listItems(first: Json, href: string, { io, warn }: Context) {
  const items: { item: Json; page: string }[] = [];
  const seen = new Set([href]);
  for (let [document, page] = [first, href]; ; document = await readDocument(page, io)) {
    const listed = listOf(document.features).map(objectOf).filter(isItem);
    for (const item of listed) items.push({ item, page });
    if (items.length > MAX_ITEMS) throw tooMany(href, `${MAX_ITEMS} items`);

    const link = listOf(document.links)
      .map(objectOf)
      .find(({ rel }) => rel === "next");
    const target = textOf(link?.href);
    // Some APIs give a last page that is empty, and link on from it for ever.
    if (!target || listed.length === 0) return items;
    const next = resolveHref(target, page);
    // Whoever saved one page of a search meant those items, and not the rest of the archive.
    if ((textOf(link?.method) ?? "GET").toUpperCase() !== "GET" || isRemote(next) !== isRemote(page)) {
      warn(`${redact(href)} may have more pages. Only its first ${items.length} items are read.`);
      return items;
    }
    if (seen.has(next)) return items;
    if (seen.add(next).size > MAX_PAGES) throw tooMany(href, `${MAX_PAGES} pages`);
    page = next;
  }
}

function tooMany(href: string, limit: string): InferError {
  return new InferError("limit", `${redact(href)} has more than the limit of ${limit}.`, {
    hint: "Narrow the search by place or date, or split it into several runs.",
  });
}
