/** The kinds of imagery argument. */
import { groupBy, mapConcurrently } from "../../base/lists.js";
import { baseName, isRemote, redact } from "../../io/href.js";
import type { Io } from "../../io/io.js";
import { describeFile, type ImageryContext } from "../chips/image-file.js";
import { hasProductFolderName, hasProductMetadataName, hasVrtName, isAuxiliaryFile } from "../file-kinds.js";
import { TileArchiveError, ZipError } from "../formats/errors.js";
import { describeUnused } from "../warnings.js";
import { findInCubes, findInUnnamedCube, toCubeLink } from "./cubes.js";
import { findInDocument, NotImagery } from "./document.js";
import { type FoundImagery, type ImageryFinder, isChip, listFoundFiles } from "./finder.js";
import { findInFolder } from "./folder.js";
import { findInMemory } from "./memory.js";
import { trackNamedFiles } from "./named-files.js";
import type { Miss } from "./search/miss.js";
import { findInTemplate } from "./tiles.js";

const loadSafe = () => import("./safe/find.js");

const findInProduct: ImageryFinder = async (href, context) => {
  const isProduct = hasProductMetadataName(href) || (isRemote(href) && hasProductFolderName(href));
  return isProduct ? (await loadSafe()).findProduct(href, context) : undefined;
};

/** A product's metadata is the one sidecar that is imagery, if its bands are in their place. */
const findInSidecar: ImageryFinder = async (href, context) =>
  hasProductMetadataName(href) ? (await loadSafe()).findWholeProduct(href, context) : undefined;

/** Trying it as an image first tells an archive by its content, at no cost to images. */
const findInFile: ImageryFinder = async (href, context) => {
  try {
    return [await describeFile(href, context)];
  } catch (error) {
    const products = error instanceof ZipError ? await (await loadSafe()).findZippedProducts(href, context) : [];
    if (products.length > 0) return products;
    if (!(error instanceof TileArchiveError)) return findInUnnamedCube(href, context, error);
    return (await import("./tile-archive.js")).findInTileArchive(href, context);
  }
};

/** The first finder that recognizes an argument takes it. The last takes any, as one raster: a path, a URL or a blob. */
const FINDERS: ImageryFinder[] = [
  findInMemory,
  findInTemplate,
  findInFolder,
  findInProduct,
  findInDocument,
  findInFile,
];

/** A document, a VRT or a product's metadata. On a server or in memory, a document often has no extension. */
function mayNameFiles(href: string, { access: { blobs = {} } }: Io): boolean {
  if (toCubeLink(href)) return false;
  const name = baseName(href);
  const isUnnamed = !/\.[a-z]\w*$/i.test(name) && (isRemote(href) || Object.hasOwn(blobs, href));
  return isUnnamed || /\.(geo)?json$/i.test(name) || hasVrtName(href) || hasProductMetadataName(href);
}

/** In the arguments' order. */
export async function findImagery(hrefs: string[], context: ImageryContext): Promise<FoundImagery[]> {
  const isAllAuxiliary = hrefs.every(isAuxiliaryFile);
  const distinct = [...new Set(hrefs)];
  const filteredOut = new Map(distinct.map((href): [string, Miss[][]] => [href, []]));
  const named = trackNamedFiles(distinct, context);
  const contextOf = (href: string) => ({
    ...context,
    named,
    onFilteredOut: (misses: Miss[]) => filteredOut.get(href)?.push(misses),
  });
  const byArgument = new Map<string, FoundImagery[]>();
  const refusals = new Map<string, NotImagery>();

  async function findIn(hrefs: string[]): Promise<void> {
    // Cubes are opened together, as each may hold one of the bands.
    const links = hrefs.flatMap((href) => toCubeLink(href) ?? []);
    const cubes = new Map(
      (await findInCubes(links, contextOf(links[0]?.href))).map((found, i) => [links[i].href, found]),
    );
    const found = await mapConcurrently(hrefs, async (href) => {
      // A shell expands chips/* to the sidecars too.
      const isSidecar = !isAllAuxiliary && isAuxiliaryFile(href);
      const own = contextOf(href);
      let entries = cubes.get(href);
      try {
        for (const find of isSidecar ? [findInFolder, findInSidecar] : FINDERS) entries ??= await find(href, own);
      } catch (error) {
        if (!(error instanceof NotImagery)) throw error;
        refusals.set(href, error);
      }
      byArgument.set(href, entries ?? []);
      const argument = redact(href);
      const files = entries?.flatMap(listFoundFiles) ?? [];
      for (const file of files) file.argument = argument;
      return files;
    });
    for (const { sources = [] } of found.flat()) named.add(sources);
    for (const href of hrefs) if (refusals.has(href) && !named.has(href)) throw refusals.get(href);
  }

  // A file that one of these names is never opened by itself: it may lack the model's bands, or its georeferencing.
  await findIn(distinct.filter((href) => mayNameFiles(href, context.io)));
  await findIn(distinct.filter((href) => !byArgument.has(href) && !named.has(href)));
  const found = distinct.map((href) => byArgument.get(href) ?? []);
  const misses = [...filteredOut.values()].map((lists) => lists.flat());
  if (found.every(({ length }) => length === 0) && misses.some(({ length }) => length > 0)) {
    throw await (await import("./search/no-result.js")).explainFilteredOut(distinct, misses.flat(), context);
  }
  // An argument of another date is left out on purpose, but one of another place may be a mistake.
  const isOutside = (i: number) =>
    found[i].length === 0 && misses[i].length > 0 && misses[i].every(({ by }) => by === "area");
  const outside = distinct.filter((_, i) => isOutside(i)).map(redact);
  if (outside.length > 0) context.warn(describeUnused(outside, "That area is outside --bbox or --aoi."));
  return dropRepeatedItems(found.flat().filter((entry) => (isChip(entry) && entry.item) || !named.has(entry.href)));
}

/** An item, a product or a cube that two arguments reach, such as a catalog and its own file, would count twice. */
function dropRepeatedItems(found: FoundImagery[]): FoundImagery[] {
  const identify = (entry: FoundImagery) =>
    isChip(entry) && (entry.item || hasProductMetadataName(entry.href) || entry.parts[0].file.driver === "cubes")
      ? JSON.stringify([entry.name, ...entry.parts.map(({ file }) => [file.href, file.params])])
      : entry;
  return groupBy(found, identify).map(([first]) => first);
}
