/** A STAC item, a VRT or a product and the files that it names are the same imagery, which is read once. */
import { attempt } from "../../base/attempt.js";
import { asObject } from "../../base/json.js";
import { groupByKey } from "../../base/lists.js";
import { InferError } from "../../errors.js";
import { baseName, isRemote, percentDecode, redact, resolveHref } from "../../io/href.js";
import type { ImageryContext } from "../chips/image-file.js";

export interface NamedFiles {
  add(hrefs: string[]): void;
  /** Every tile of a template. */
  addTiles(template: string): void;
  /** Every asset of an item at `base`, whether or not it is read. */
  addAssets(assets: unknown, base: string): void;
  has(href: string): boolean;
  /** Where a link of the document at `base` leads, or else the given file that stands in for that. */
  locate(link: string, base: string): string;
}

const getFolder = (href: string) => href.replace(/[^\\/]*$/, "");
const trim = (href: string) => href.replace(/[\\/]$/, "");
const escapeRegExp = (text: string) => text.replace(/[^\w/]/g, "\\$&");

/** `given` are the imagery arguments. */
export function trackNamedFiles(given: string[], { io, warn }: ImageryContext): NamedFiles {
  const { blobs = {} } = io.access;
  const isHeld = (href: string) => Object.hasOwn(blobs, href);
  const files = new Set([...given, ...Object.keys(blobs)]);
  const byName = groupByKey(
    [...files].filter((href) => isHeld(href) || !isRemote(href)),
    baseName,
  );
  const named = new Set<string>();
  const patterns: RegExp[] = [];
  /** The links that each file could stand in for. */
  const claims = new Map<string, Set<string>>();

  /** Files are picked without their folders, and an item that is downloaded with its assets still links to its server. */
  function findStandIn(href: string, base: string): string | undefined {
    if (files.has(href) || !(isRemote(href) || isHeld(base))) return undefined;
    const namesakes =
      (byName.get(baseName(href)) ?? byName.get(percentDecode(baseName(href))))?.filter((file) => file !== base) ?? [];
    const beside = namesakes.find((file) => getFolder(file) === getFolder(base));
    return beside ?? (namesakes.length === 1 ? namesakes.find(isHeld) : undefined);
  }

  function addLink(href: string, base: string): void {
    const standIn = findStandIn(href, base);
    if (standIn) claims.set(standIn, (claims.get(standIn) ?? new Set<string>()).add(redact(href)));
    // A search may name millions of files on its server, where no folder is listed.
    if (standIn || files.has(href) || !isRemote(href)) named.add(trim(standIn ?? href));
  }

  return {
    add(hrefs) {
      for (const href of hrefs) named.add(href);
    },
    addTiles(template) {
      patterns.push(
        new RegExp(
          `^${template
            .split(/\{.*?\}/)
            .map(escapeRegExp)
            .join("\\d+")}$`,
        ),
      );
    },
    addAssets(assets, base) {
      for (const { href: link } of Object.values(asObject(assets)).map(asObject)) {
        const href = typeof link === "string" && attempt(() => resolveHref(link, base));
        if (href && href !== base) addLink(href, base);
      }
    },
    has: (href) => named.has(trim(href)) || patterns.some((pattern) => pattern.test(href)),
    locate(link, base) {
      const href = resolveHref(link, base);
      const standIn = findStandIn(href, base);
      if (!standIn) return href;
      addLink(href, base);
      const [first, second] = claims.get(standIn) ?? [];
      if (second) {
        throw new InferError("imagery", `${baseName(standIn)} has the name of both ${first} and ${second}.`, {
          hint: "Give each item with its own files, in a folder of its own, or leave that file out.",
        });
      }
      if (isRemote(href)) {
        const found = `${baseName(standIn)} was given, and is read in place of the item's link to ${redact(href)}`;
        warn(`${found}. If it is another file, rename it.`, "stand-in");
      }
      return standIn;
    },
  };
}
