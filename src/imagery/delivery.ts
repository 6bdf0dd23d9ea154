/** A provider's folder holds more than imagery: previews, masks, surface models. Those are skipped, and counted. */
import { nameOf } from "../assets/href.js";
import { groupBy } from "../base/lists.js";
import { counted, firstFew } from "../base/words.js";
import { isSpecific, wordsOf } from "./chips/band-names.js";
import type { Wish } from "./chips/bands.js";
import type { Chip } from "./chips/chip.js";
import type { Context, Skipped } from "./chips/image-file.js";
import { findNeighbours } from "./scenes/overlaps.js";
import { hasElevationName, hasMaskName, hasPreviewName } from "./sources/clutter.js";

const MAX_NAMED = 3;
const REASONS: Record<Skipped["reason"], string> = {
  unplaced: "not georeferenced",
  bands: "without the model's bands",
  ancillary: "named as a preview, mask or surface model of other imagery",
};

/** Only a model that asks for parts of the spectrum is known not to want a surface model. */
function hasAncillaryName(href: string, { bands, sought }: Wish): boolean {
  const isNamedSo = hasPreviewName(href) || hasMaskName(href) || (hasElevationName(href) && bands.every(isSpecific));
  return isNamedSo && !wordsOf(nameOf(href)).some((word) => sought.has(word));
}

/**
 * The chips that are imagery. A preview has the bands too, and would be mapped beside its original or in its place.
 * When no imagery is left, the error of a skipped file is thrown.
 */
export async function keepImagery(chips: Chip[], skipped: Skipped[], { wish, warn }: Context): Promise<Chip[]> {
  const isAncillary = chips.map(({ parts }) =>
    parts.every(({ file, maskValues }) => maskValues || (file.listed && hasAncillaryName(file.href, wish))),
  );
  if (isAncillary.every(Boolean)) {
    const refused = skipped.filter(({ error }) => error);
    const likely = refused.filter(({ href }) => !hasAncillaryName(href, wish));
    const blamed = likely.length > 0 || chips.length > 0 ? likely : refused;
    const { error } = blamed.find(({ reason }) => reason === "bands") ?? blamed[0] ?? {};
    if (error) throw error;
  }

  const neighboursOf = isAncillary.includes(true) ? await findNeighbours(chips.map(({ grid }) => grid)) : () => [];
  const isSpare = chips.map((_, i) => isAncillary[i] && neighboursOf(i).some((near) => !isAncillary[near]));
  const spare = chips.flatMap(({ href }, i): Skipped[] => (isSpare[i] ? [{ href, reason: "ancillary" }] : []));
  if (skipped.length + spare.length > 0) warn(describeSkipped([...skipped, ...spare]));
  return chips.filter((_, i) => !isSpare[i]);
}

function describeSkipped(skipped: Skipped[]): string {
  const kinds = groupBy(skipped, ({ reason }) => reason).map((files) => {
    const names = files.map(({ href }) => nameOf(href));
    return `${files.length} ${REASONS[files[0].reason]} (${firstFew(names, MAX_NAMED)})`;
  });
  return `Skipped ${counted(skipped.length, "file")}: ${kinds.join("; ")}. If one is imagery, give it as an argument.`;
}

/** The warning for imagery that contributes no pixel. `why` is one or more sentences. */
export function describeUnused(names: string[], why: string): string {
  const subject =
    names.length === 1 ? `${names[0]} gives` : `${names.length} files (${firstFew(names, MAX_NAMED)}) give`;
  return `${subject} no pixel to the result. ${why}`;
}
