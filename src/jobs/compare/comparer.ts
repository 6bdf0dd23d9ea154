// What `diff` and `eval` are given, and what they give back.
import type { LonLatBounds } from "../../geo/ground.js";
import type { Io } from "../../io/io.js";
import type { ResultBatch, ResultSchema } from "../../output/results.js";
import type { RunHooks } from "../../run/platform.js";
import type { RunProgress } from "../../run/run.js";
import type { Aoi } from "../../vector/aoi/aoi.js";
import type { CompareRequest } from "./request.js";

export interface CompareHooks extends RunHooks {
  /** Counts the windows of two rasters. */
  onProgress?(progress: RunProgress): void;
}

/** A request whose files are located, with what is opened for it. */
export interface CompareContext extends CompareRequest, Required<Pick<CompareHooks, "say" | "warn" | "onProgress">> {
  /** What the user knows each source as, such as "<truth>". */
  roles: string[];
  io: Io;
  aoi?: Aoi;
  /** Gives the event loop a turn, which reading local files does not, and throws if the call was cancelled. */
  pause(): Promise<void>;
  /** What closing the comparison runs. */
  cleanups: (() => unknown)[];
}

/** The features that a comparison gives. */
export interface ComparedLayer {
  schema: ResultSchema;
  /** What a picture should show. Undefined when there is nothing. */
  bounds?: LonLatBounds;
  batches(): AsyncIterable<ResultBatch>;
}

export interface Compared<Report> {
  /** Complete once the layer's batches are read. */
  report: Report;
  openLayer(): ComparedLayer;
}

/** One command's way with each kind of input. */
export interface Comparer<Report> {
  name: string;
  roles: string[];
  features(context: CompareContext): Promise<Compared<Report>>;
  rasters(context: CompareContext): Promise<Compared<Report>>;
}
