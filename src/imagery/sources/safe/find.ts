/** Sentinel-2 products: by their metadata, in a zip, or among the files of a folder. */
import { groupBy, mapConcurrently } from "../../../base/lists.js";
import { baseName, isRemote, withSuffix } from "../../../io/href.js";
import type { Chip } from "../../chips/chip.js";
import type { ImageryContext } from "../../chips/image-file.js";
import { hasImageName, hasProductMetadataName, hasZipName, isHidden } from "../../file-kinds.js";
import type { FinderContext } from "../finder.js";
import { getProductFolder, isBandFile, openProduct } from "./product.js";

const PRODUCT_NAME = /^S2._MSIL(1C|2A)_/;

/** Undefined on a server, which cannot be listed. `href` is that of a product's metadata. */
async function listImages(href: string, { io, named }: FinderContext): Promise<string[] | undefined> {
  if (isRemote(href)) return undefined;
  const images = (await io.list(`${getProductFolder(href)}GRANULE`)) ?? [];
  named.add(images);
  return images;
}

/** `href` is that of the metadata, or of a product's folder on a server. */
export async function findProduct(href: string, context: FinderContext): Promise<Chip[]> {
  if (hasProductMetadataName(href)) return [await openProduct(href, await listImages(href, context), context)];
  const level = PRODUCT_NAME.exec(baseName(href))?.[1] ?? "2A";
  return findProduct(withSuffix(href.replace(/\/(?=\?|$)/, ""), `/MTD_MSIL${level}.xml`), context);
}

/** The same, but metadata that was merely saved beside loose band files gives nothing. */
export async function findWholeProduct(href: string, context: FinderContext): Promise<Chip[]> {
  const images = await listImages(href, context);
  return images && !images.some(isBandFile) ? [] : [await openProduct(href, images, context)];
}

/** Empty for a zip that holds no product. */
export async function findZippedProducts(href: string, context: ImageryContext): Promise<Chip[]> {
  const [{ listZipMembers }, { withZipMembers }] = await Promise.all([
    import("../../formats/zip/directory.js"),
    import("../../formats/zip/member.js"),
  ]);
  const members = await listZipMembers(href, context.io);
  const rootLength = getProductFolder(withSuffix(href, "/")).length;
  const listing = [...members.keys()].filter((own) => !isHidden(own.slice(rootLength))).sort();
  const inside = { ...context, io: withZipMembers(context.io, members) };
  const chips = await mapConcurrently(listing.filter(hasProductMetadataName), (own) =>
    openProduct(own, listing, inside),
  );
  for (const { file } of chips.flatMap(({ parts }) => parts))
    Object.assign(file, { params: members.get(file.href), sources: [href] });
  return chips;
}

/** The products among the files of a folder or a glob, and the files that belong to none of them. */
export async function findListedProducts(listing: string[], context: FinderContext) {
  const unpacked = await mapConcurrently(listing.filter(hasProductMetadataName), (own) =>
    findWholeProduct(own, context),
  );
  const folders = unpacked.flat().map(({ href }) => getProductFolder(href));
  const others = listing.filter((href) => !folders.some((folder) => href.startsWith(folder)));
  // Beside images, a zip is looked into only if it has a product's name.
  const hasImages = others.some(hasImageName);
  const zips = others.filter((href) => hasZipName(href) && (!hasImages || PRODUCT_NAME.test(baseName(href))));
  const zipped = await mapConcurrently(zips, (href) => findZippedProducts(href, context));
  // A zip often stays beside what was unpacked from it, and the date would count twice.
  const products = groupBy([...unpacked, ...zipped].flat(), ({ name, time }) => `${name} ${time}`).map(
    ([first]) => first,
  );
  return { products: products.sort((a, b) => (a.href < b.href ? -1 : 1)), others };
}
