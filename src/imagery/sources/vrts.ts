/** A VRT and the files that it lists are the same imagery, which is read once. */
import { mapConcurrently } from "../../base/lists.js";
import { InferError } from "../../errors.js";
import { type FinderContext, type FoundImagery, isImageFile, listFoundFiles } from "./finder.js";

/** A folder's VRTs, less those that are made from its `images` or from named files. Beside images, one that cannot be read counts as such. */
export async function describeVrts(
  hrefs: string[],
  images: FoundImagery[],
  describe: (href: string) => Promise<FoundImagery>,
  { named }: FinderContext,
): Promise<FoundImagery[]> {
  const own = new Set(images.flatMap(listFoundFiles).map(({ href }) => href));
  const vrts = await mapConcurrently(hrefs, async (href) => {
    try {
      const vrt = await describe(href);
      return isImageFile(vrt) && vrt.sources?.some((source) => own.has(source) || named.has(source)) ? [] : [vrt];
    } catch (error) {
      if (own.size > 0 && error instanceof InferError && error.code !== "aborted") return [];
      throw error;
    }
  });
  return vrts.flat();
}
