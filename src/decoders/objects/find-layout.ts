import type { ModelProbe } from "../decoder.js";
import { chooseYolo } from "./choose-yolo.js";
import { isFlatTable } from "./flat-table.js";
import { matchClasses } from "./labels.js";
import { type BoxLayout, type DetectorFormat, notUnderstood } from "./layout.js";
import { readDetectorMetadata } from "./metadata.js";
import { showsPixels } from "./sample.js";
import { findSeparateLayout, listTables } from "./separate-layout.js";

const SEPARATE: BoxLayout["name"][] = ["separate", "separate-normalized", "tensorflow"];

/** How to read this detector's outputs. Throws when that is not known for sure. */
export function findDetectorFormat(probe: ModelProbe): DetectorFormat {
  const { model, options, sample } = probe;
  const metadata = readDetectorMetadata(model.metadata);
  if (metadata.task === "pose") {
    throw notUnderstood(sample, "this is a pose model, which gives keypoints", "Use a detect, segment or obb export.");
  }
  const named = options.boxLayout;
  const separate = named ? SEPARATE.includes(named) : listTables(sample).length > 1;
  const layout = separate ? findSeparateLayout(sample, named) : chooseYolo(probe, metadata);
  const { fixed = 1 } = model.batch;
  if (fixed > 1 && isFlatTable(layout)) {
    throw notUnderstood(sample, `one table holds the objects of ${fixed} tiles`, "Export it with a batch size of 1.");
  }
  const masks = markPasted(probe, layout);
  return { ...layout, ...matchClasses(probe, layout, metadata), masks, units: findUnits(probe, layout) };
}

function markPasted({ model, sample, tile }: ModelProbe, { masks }: BoxLayout): BoxLayout["masks"] {
  if (!masks || masks.weights || !model.hasNms) return masks;
  const [height, width] = sample[masks.output].shape.slice(-2);
  return width === tile.width && height === tile.height ? { ...masks, pasted: true } : masks;
}

/** A blank tile can prove pixels, but not fractions: its boxes may all be padding. */
function findUnits({ sample }: ModelProbe, layout: BoxLayout): DetectorFormat["units"] {
  if (layout.name === "separate-normalized") return "fractions";
  return layout.strides || showsPixels(sample, layout) ? "pixels" : "either";
}
