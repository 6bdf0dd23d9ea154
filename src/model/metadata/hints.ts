import type { Options } from "../../options.js";
import type { ItemField } from "../field.js";
import type { Class, Interpolation, Model, ScalingStep } from "../model.js";
import type { OnnxGraph } from "../onnx/graph.js";

/** What a tool wrote into an ONNX file's metadata: enough to run it, or to fill an item's gaps. */
export interface MetadataHints {
  /** The tool, for people. */
  convention: string;
  /** In MLM's spelling. */
  task: string;
  classes: Class[];
  /** The steps of each band, or one list for all. */
  scaling: ScalingStep[][];
  resize?: Interpolation;
  /** The letterbox padding value, from 0 to 255. */
  letterbox?: number;
  /** GSD, in metres. */
  resolution?: number;
  tile?: [height: number, width: number];
  overlap?: Model["overlap"];
  /** What a regression's values are multiplied by. */
  resultScale?: number;
  /** The box layout is not among them: the detection decoder reads it from the metadata and the output shapes. */
  defaults: Options;
}

/** `metadata` has its values parsed. Returns undefined when the file is another tool's. */
export type MetadataConvention = (metadata: ItemField, graph: OnnxGraph) => MetadataHints | undefined;
