/** A provider's folder holds more than imagery: previews, masks, surface models. Those are skipped, and counted. */
import { counted, firstFew } from "../../base/format.js";
import { groupBy } from "../../base/lists.js";
import { baseName } from "../../io/href.js";
import { isSpecific, splitWords } from "../bands/names.js";
import type { BandQuery } from "../bands/query.js";
import type { Chip } from "../chips/chip.js";
import type { ImageryContext, SkippedFile } from "../chips/image-file.js";
import { hasElevationName, hasMaskName, hasPreviewName } from "../file-kinds.js";
import { MAX_NAMED } from "../warnings.js";
import { indexFootprints } from "./overlaps.js";

const REASONS: Record<SkippedFile["reason"], string> = {
  unplaced: "not georeferenced",
  bands: "without the model's bands",
  ancillary: "named as a preview, mask or surface model of other imagery",
};

/** Only a model that asks for parts of the spectrum is known not to want a surface model. */
function hasAncillaryName(href: string, { bands, sought }: BandQuery): boolean {
  const isNamedSo = hasPreviewName(href) || hasMaskName(href) || (hasElevationName(href) && bands.every(isSpecific));
  return isNamedSo && !splitWords(baseName(href)).some((word) => sought.has(word));
}

/**
 * The chips that are imagery. A preview has the bands too, and would be mapped beside its original or in its place.
 * When no imagery is left, the error of a skipped file is thrown.
 */
export async function dropAncillary(chips: Chip[], skipped: SkippedFile[], { query, warn }: ImageryContext) {
  const isAncillary = chips.map(({ parts }) =>
    parts.every(({ file, maskValues }) => maskValues || (file.listed && hasAncillaryName(file.href, query))),
  );
  if (isAncillary.every(Boolean)) {
    const refused = skipped.filter(({ error }) => error);
    const likely = refused.filter(({ href }) => !hasAncillaryName(href, query));
    const blamed = likely.length > 0 || chips.length > 0 ? likely : refused;
    const { error } = blamed.find(({ reason }) => reason === "bands") ?? blamed[0] ?? {};
    if (error) throw error;
  }

  const findNear = isAncillary.includes(true) ? await indexFootprints(chips.map(({ grid }) => grid)) : () => [];
  const isSpare = chips.map((_, i) => isAncillary[i] && findNear(i).some((near) => !isAncillary[near]));
  const spare = chips.flatMap(({ href }, i): SkippedFile[] => (isSpare[i] ? [{ href, reason: "ancillary" }] : []));
  if (skipped.length + spare.length > 0) warn(describeSkipped([...skipped, ...spare]));
  return chips.filter((_, i) => !isSpare[i]);
}

function describeSkipped(skipped: SkippedFile[]): string {
  const kinds = groupBy(skipped, ({ reason }) => reason).map((files) => {
    const names = files.map(({ href }) => baseName(href));
    return `${files.length} ${REASONS[files[0].reason]} (${firstFew(names, MAX_NAMED)})`;
  });
  return `Skipped ${counted(skipped.length, "file")}: ${kinds.join("; ")}. If one is imagery, give it as an argument.`;
}
