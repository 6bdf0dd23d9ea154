// What `check` gives, as JSON and in the library. No name here may change.

export interface CheckProblem {
  level: "error" | "warning";
  /** The item's field, such as `properties.mlm:input[0].value_scaling`, a file, or a step such as `imagery`. */
  where: string;
  /** It ends in its remedy. */
  message: string;
}

export interface CheckReport {
  runnable: boolean;
  /** The ONNX file's link. */
  model: string | null;
  /** Those of the first input. */
  bands: string[];
  /** By value, of the first output that has any. */
  classes: string[];
  /** Errors first. */
  problems: CheckProblem[];
  id?: string;
  dialect?: string;
  task?: string;
  dates?: number;
  /** The inputs that the imagery arguments feed, in order. Set when each of several takes one date. */
  inputs?: string[];
  /** What a run would decide, in plain words. */
  plan: string[];
  tiles?: number;
  /** The STAC items, and other imagery of a known date, the oldest first. `item` is a link. */
  scenes: {
    id: string;
    datetime: string | null;
    cloudCover: number | null;
    item: string | null;
    bytes: number | null;
  }[];
  /** To read, of all imagery. Null where its storage tells no size. */
  bytes: number | null;
}
