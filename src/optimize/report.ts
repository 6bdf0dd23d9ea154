// What `optimize` reports. The library and --json give it as it is, so no name here may change.

/** One way of making the model faster, as it did on this machine. */
export interface CandidateReport {
  /** Such as "int8" or "float16". */
  name: string;
  /** With the original, from 0 to 1. Null if it did not run. */
  agreement: number | null;
  /** Its tiles a second over the original's. Null if it did not run. */
  speedup: number | null;
  /** The bytes of its ONNX file. */
  size: number;
  /** Why it was not written. Absent for the one that was. */
  rejected?: string;
}

export interface OptimizeReport {
  /** Of the model that was written, from 0 to 1. */
  agreement: number;
  speedup: number;
  /** How agreement was measured. */
  metric: "area IoU" | "F1" | "equal classes" | "cosine";
  /** The execution provider that it was measured on. */
  provider: string;
  /** How many tiles it was calibrated on, and on how many others it was measured. */
  tiles: { calibration: number; measured: number };
  /** In the order in which they were tried. */
  candidates: CandidateReport[];
  /** The paths of the new item and of its ONNX file. */
  outputs: string[];
}
