import type { Options } from "../../options.js";
import type { Description } from "../description.js";
import type { Field } from "../field.js";

/** What a dialect reads for itself. The rest of a description is the same in all of them. */
export interface Reading extends Pick<Description, "tasks" | "inputs" | "outputs"> {
  /** The hyperparameters override these. */
  defaults?: Options;
}

export interface Dialect {
  name: string;
  recognises(properties: Field): boolean;
  read(properties: Field): Reading;
}
