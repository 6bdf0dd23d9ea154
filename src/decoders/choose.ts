// The table of decoders, and the only code that goes by a task's name or a decoder's.
import { refuse } from "../errors.js";
import type { Size } from "../geo/grid.js";
import type { Model } from "../model/model.js";
import type { Task } from "../model/task.js";
import { refuseChannel } from "./channel.js";
import type { Decoder, DecoderPlan, ModelProbe } from "./decoder.js";
import { findDenseLayout } from "./dense.js";
import { findQueryLayout, givesQueriesAlone } from "./query-layout.js";
import { refuseSeeds } from "./seeds.js";
import { isMultiLabel } from "./thresholds.js";
import { findPatchLayout, findTokenList } from "./tokens.js";
import { type DecoderTraits, PER_OBJECT, PER_PATCH, PER_PIXEL, PER_PROMPT, PER_TILE, PIXEL_VALUES } from "./traits.js";

/** Each is loaded only by a run that uses it. A task has the decoder of its own name, unless it is in `ALIASES`. */
const DECODERS = {
  segmentation: { traits: PER_PIXEL, load: () => import("./segmentation.js") },
  "multi-label": { traits: PER_PIXEL, load: () => import("./multi-label.js") },
  "mask-queries": { traits: PER_PIXEL, load: () => import("./mask-queries.js") },
  objects: { traits: PER_OBJECT, load: () => import("./objects/objects.js") },
  classification: { traits: PER_TILE, load: () => import("./classification.js") },
  embedding: { traits: PER_TILE, load: () => import("./embedding.js") },
  patches: { traits: PER_PATCH, load: () => import("./patches.js") },
  regression: { traits: PIXEL_VALUES, load: () => import("./regression.js") },
  prompts: { traits: PER_PROMPT, load: () => import("./prompts/prompts.js") },
} satisfies Record<string, { traits: DecoderTraits; load(): Promise<{ decoder: Decoder }> }>;

export type DecoderName = keyof typeof DECODERS;

/** The two general tasks are taken for detectors until their outputs show otherwise. */
const ALIASES: Partial<Record<Task, DecoderName>> & Record<Exclude<Task, DecoderName>, DecoderName> = {
  "semantic-segmentation": "segmentation",
  "object-detection": "objects",
  "instance-segmentation": "objects",
  detection: "objects",
  segmentation: "objects",
};

/** A decoder's name, its traits and its decisions. */
export type PlannedDecoder = DecoderPlan & DecoderTraits & { name: DecoderName };

const assumeDecoder = ({ task, promptDecoder }: Model) =>
  promptDecoder ? "prompts" : (ALIASES[task] ?? (task as DecoderName));

export const loadDecoder = async (name: DecoderName): Promise<Decoder> => (await DECODERS[name].load()).decoder;

/** The traits to go by before the model has run. */
export const assumeTraits = (model: Model): DecoderTraits => DECODERS[assumeDecoder(model)].traits;

export const findTraits = (probe: ModelProbe): DecoderTraits => DECODERS[chooseDecoder(probe)].traits;

export async function planDecoder(probe: ModelProbe): Promise<PlannedDecoder> {
  const name = chooseDecoder(probe);
  if (probe.options.channel && (name === "objects" || name === "prompts")) refuseChannel(probe, "objects");
  if (probe.options.channel && probe.model.task === "embedding") refuseChannel(probe, "embeddings");
  if (probe.options.pooling && probe.model.task !== "embedding")
    refuse(`--pooling is for embeddings, and this model's task is ${probe.model.task}.`, "Leave it out.");
  const plan = (await loadDecoder(name)).plan(probe);
  const { traits } = DECODERS[name];
  const givesMask = traits.outputPer === "pixel" && !traits.rasterOnly;
  if (!givesMask) refuseSeeds(probe, plan.summary);
  return { name, ...traits, ...plan };
}

/** Enough of a plan to cut real tiles by, for a graph that throws on a blank one. Only detectors are known to. */
export function draftDecoder(tile: Size): PlannedDecoder {
  const plan = { summary: "", classes: [], validSize: tile, outputSize: tile, settings: {} };
  return { name: "objects", ...PER_OBJECT, ...plan, shapes: { outlines: "separate", zones: "whole", columns: [] } };
}

function chooseDecoder(probe: ModelProbe): DecoderName {
  const isGeneral = probe.model.task === "segmentation" || probe.model.task === "detection";
  const assumed = assumeDecoder(probe.model);
  if (assumed === "prompts") return assumed;
  if (assumed === "embedding" && probe.options.pooling === "none") return "patches";
  if (assumed === "segmentation" ? findQueryLayout(probe) : assumed === "objects" && givesQueriesAlone(probe))
    return "mask-queries";
  if (!isGeneral && assumed !== "segmentation") return assumed;
  const dense = findDenseLayout(probe);
  if (isGeneral && (!dense || looksLikeObjects(probe))) return "objects";
  if (!dense || dense.width * dense.height === 1) return isGeneral ? "classification" : "segmentation";
  return isMultiLabel(probe, dense.channels) ? "multi-label" : "segmentation";
}

/** Whether a general segmentation model gives a list of objects, and not a value for each pixel. */
export function looksLikeObjects({ options, sample, tile }: ModelProbe): boolean {
  const shapes = Object.values(sample).map(({ shape }) => shape);
  // A table of objects has neither the tile's proportions, as a dense output has, nor one row, as class scores have.
  const isTable = (shape: number[]) => {
    const [down, across] = shape.slice(-2);
    if (shape.length === 2) return across === 4 && shapes.length > 2;
    const stretch = (down * tile.width) / (across * tile.height);
    return shape.length === 3 && Math.abs(Math.log(stretch)) > 0.1 && !shape.includes(tile.width * tile.height);
  };
  return options.boxLayout !== undefined || shapes.some(isTable);
}

/** The size of the grid that an output lays over its tile, else the tile's. Undefined when it should have one. */
export function measureOutputGrid(probe: ModelProbe): Size | undefined {
  const name = chooseDecoder(probe);
  if (name === "mask-queries") return findQueryLayout(probe)?.masks;
  const { outputPer } = DECODERS[name].traits;
  const tokens = name === "patches" && findTokenList(probe);
  if (tokens) return findPatchLayout(probe, tokens);
  if (outputPer === "pixel") return findDenseLayout(probe);
  // Under a general task, an image that has lost the tile's proportions is taken for a detector's output.
  const isImage = outputPer === "object" && Object.values(probe.sample).every(({ shape }) => shape.length === 4);
  return isImage ? undefined : probe.tile;
}

/** Whether the model is surely a detector, whose rows may come in any order. Plain "segmentation" seldom is. */
export const hasUnorderedRows = (model: Model): boolean =>
  assumeTraits(model).outputPer === "object" && model.task !== "segmentation";

/**
 * Whether tiles can be batched. A detector may list the objects of a whole batch in one table, with no batch axis.
 * Only the graph can say: a batch of two tiles may well have two objects.
 */
export function isBatchable(model: Model): boolean {
  const { outputPer } = assumeTraits(model);
  // One tile fills a GPU for SAM's encoder.
  if (outputPer !== "object") return outputPer !== "prompt";
  const shapes = model.outputs.map(({ shape }) => shape);
  // Beside boxes of [batch, N, 4], tables of two axes are each tile's scores and labels.
  const batchedBoxes = shapes.some((shape) => shape.length > 2 && [4, 5].includes(shape[shape.length - 1]));
  return batchedBoxes || shapes.every((shape) => shape.length > 2);
}
