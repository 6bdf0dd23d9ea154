import type { Preprocessing } from "../../model/model.js";
import type { Options } from "../../options.js";
import type { TestStage } from "../test-assets.js";
import type { StatedFact } from "./config/config.js";

export type JsonObject = Record<string, unknown>;

/** What the author states by flags. It overrides the source. */
export interface ItemOverrides {
  name?: string;
  architecture?: string;
  license?: string;
  /** Of the result. */
  task?: string;
  /** By the name of the output. */
  outputTasks?: Map<string, string>;
  /** Names, or all with their values, as in 10=tree. */
  classNames?: string[];
  bandNames?: string[];
  /** The centre of each band, in micrometres. */
  wavelengths?: number[];
  /** The axes of the graph's inputs. */
  dimOrder?: string[];
  /** Null for none. */
  resize?: Preprocessing["resize"] | null;
  /** Scaling by each tile's own statistics: a z-score, or a stretch between two percentiles. */
  tileScaling?: "standardize" | [low: number, high: number];
  /** Passes over config.json and preprocessor_config.json. */
  ignoreConfig?: boolean;
  /** Leaves out the source's test, whose files are then not fetched. */
  ignoreTest?: boolean;
  testImages?: string[];
  testOutputs?: string[];
  testStage?: TestStage;
  tolerance?: number;
}

export interface InitRequest {
  overrides: ItemOverrides;
  options: Options;
  /** Reports a guess, and the flag that would replace it. */
  guess(what: string, flag: string): void;
  /** Reports that `what` was taken from a config, and gives its value. */
  cite<T>(fact: StatedFact<T>, what: string): T;
  warn(message: string): void;
}

/** A copy without the members that are undefined. */
export function dropUndefined(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}
