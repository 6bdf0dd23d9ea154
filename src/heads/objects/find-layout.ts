import type { Evidence } from "../head.js";
import { chooseYolo } from "./choose-yolo.js";
import { isFlatTable } from "./flat-table.js";
import { matchClasses } from "./labels.js";
import { type Layout, notUnderstood, type Reading } from "./layout.js";
import { readClaims } from "./metadata.js";
import { showsPixels } from "./sample.js";
import { listsOf, separateLayout } from "./separate-layout.js";

const SEPARATE: Layout["name"][] = ["separate", "separate-normalized", "tensorflow"];

/** How to read this detector's outputs. Throws when that is not known for sure. */
export function findReading(evidence: Evidence): Reading {
  const { model, options, sample } = evidence;
  const claims = readClaims(model.metadata);
  if (claims.task === "pose") {
    throw notUnderstood(sample, "this is a pose model, which gives keypoints", "Use a detect, segment or obb export.");
  }
  const named = options.boxLayout;
  const separate = named ? SEPARATE.includes(named) : listsOf(sample).length > 1;
  const layout = separate ? separateLayout(sample, named) : chooseYolo(evidence, claims);
  const { fixed = 1 } = model.batch;
  if (fixed > 1 && isFlatTable(layout)) {
    throw notUnderstood(sample, `one table holds the objects of ${fixed} tiles`, "Export it with a batch size of 1.");
  }
  const masks = markPasted(evidence, layout);
  return { ...layout, ...matchClasses(evidence, layout, claims), masks, units: findUnits(evidence, layout) };
}

function markPasted({ model, sample, tile }: Evidence, { masks }: Layout): Layout["masks"] {
  if (!masks || masks.weights || !model.hasNms) return masks;
  const [height, width] = sample[masks.output].shape.slice(-2);
  return width === tile.width && height === tile.height ? { ...masks, pasted: true } : masks;
}

/** A blank tile can prove pixels, but not fractions: its boxes may all be padding. */
function findUnits({ sample }: Evidence, layout: Layout): Reading["units"] {
  if (layout.name === "separate-normalized") return "fractions";
  return layout.strides || showsPixels(sample, layout) ? "pixels" : "either";
}
