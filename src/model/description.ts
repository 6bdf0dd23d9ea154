/** An item of any dialect, parsed but not yet checked against its graph. Each `where` is a path in the item. */
import type { Options } from "../options.js";
import type { Licence } from "./licence.js";
import type {
  Class,
  DeclaredScaling,
  Formula,
  ListedBand,
  Model,
  ModelBand,
  Preprocessing,
  ScalingStep,
} from "./model.js";

export interface ItemAsset {
  key: string;
  where: string;
  /** As written. */
  href: string;
  roles: string[];
  artifactType?: string;
  mediaType?: string;
  checksum?: string;
  size?: number;
  /** For people, where the exact size is not published. It is never checked. */
  approximateSize?: number;
}

/** A band's metadata, merged from `bands`, `eo:bands` and `raster:bands`. */
export interface BandDefinition extends ModelBand {
  /** GSD, in metres. */
  resolution?: number;
}

export interface TensorDescription {
  where: string;
  /** -1 for a dynamic dimension. */
  shape?: number[];
  dimensions?: string[];
  type?: string;
}

/** Null means that the item says "none", and undefined that it says nothing. */
export interface InputDescription {
  where: string;
  name?: string;
  bands: ListedBand[];
  /** Channels that are named as variables of a data cube. They follow the bands. */
  variables: ListedBand[];
  tensor: TensorDescription;
  scaling?: DeclaredScaling | null;
  resize?: Preprocessing["resize"] | null;
  functions: Formula[];
}

export interface OutputDescription {
  where: string;
  name?: string;
  tasks: string[];
  tensor: TensorDescription;
  /** In order of value. */
  classes: Class[];
  /** Its `bands` or `variables`. */
  bandNames: string[];
  /** The same, where any has an expression. */
  computedBands?: ListedBand[];
  functions: Formula[];
}

/** The inference settings in `mlm:hyperparameters` and `keywords`. */
export interface ItemSettings {
  defaults: Options;
  overlap?: Model["overlap"];
  /** Per-tile normalization, which comes before the declared scaling. */
  tileScaling?: ScalingStep;
  /** fAIr's switches: divide by 255, and then use ImageNet's statistics. */
  unitRange?: boolean;
  imagenet?: boolean;
  needsFeatures?: boolean;
  /** The values of the keys that only the item's profile knows. */
  profileKeys?: Map<string, number>;
}

type AboutModel = Pick<Model, "id" | "name" | "description" | "architecture" | "platform" | "item">;

export interface ItemDescription extends AboutModel, Pick<Model, "resolution" | "accelerator"> {
  /** For people: "MLM 1.4". */
  dialect: string;
  licence: Licence;
  /** In MLM's spelling. */
  tasks: string[];
  inputs: InputDescription[];
  outputs: OutputDescription[];
  bandDefinitions: BandDefinition[];
  assets: ItemAsset[];
  /** The ONNX file to run. */
  asset?: ItemAsset;
  /** A promptable model's second ONNX file. */
  decoderAsset?: ItemAsset;
  batchSize?: number;
  settings: ItemSettings;
}
