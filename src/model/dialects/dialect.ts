import type { Options } from "../../options.js";
import type { ItemDescription } from "../description.js";
import type { ItemField } from "../field.js";

/** What a dialect reads for itself. The rest of a description is the same in all of them. */
export interface DialectFields extends Pick<ItemDescription, "tasks" | "inputs" | "outputs"> {
  /** The hyperparameters override these. */
  defaults?: Options;
}

export interface Dialect {
  name: string;
  recognises(properties: ItemField): boolean;
  read(properties: ItemField): DialectFields;
}
