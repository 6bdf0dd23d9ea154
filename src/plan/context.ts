import type { RequestedOutputs } from "../decoders/decoder.js";
import type { Infer, Tensors } from "../engine/tensor.js";
import type { Size } from "../geo/grid.js";
import type { AuxiliaryBinding, InputBinding, ResolvedModel } from "../model/model.js";
import type { Options } from "../options.js";
import type { Locality } from "../rewrite/locality/prove.js";
import type { Plan } from "./plan.js";

/** Choices made as an earlier release made them, so that its checkpoints can resume. */
export interface LegacyChoices {
  /** A dynamic tile size follows the task's name alone. */
  freeTileByTask: boolean;
  /** A pose model gives only its boxes. */
  withoutKeypoints: boolean;
  /** A local graph keeps the tile and the overlap that any other would have. */
  withoutLargerTiles: boolean;
}

export interface PlanContext {
  model: ResolvedModel;
  /** The user's, over the model's defaults. */
  options: Options;
  /** The user's alone. */
  given?: Options;
  requested: RequestedOutputs;
  /** Runs the model on a blank tile, to get the concrete shapes of its dynamic outputs. */
  sample(tile: Size, bindings: InputBinding[], auxiliary: AuxiliaryBinding[]): Promise<Tensors>;
  /** Runs it on any inputs. Needed only for a promptable model. */
  infer?: Infer;
  /** Runs it on the first tile of a plan that has imagery. Undefined when none has. */
  sampleFirstTile?(plan: Plan): Promise<Tensors | undefined>;
  /** Undefined unless the graph is proven to be local. */
  findLocality?(): Promise<Locality | undefined>;
  legacy?: Partial<LegacyChoices>;
  warn(message: string): void;
}
