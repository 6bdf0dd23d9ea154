import { inferOnce } from "../api/client.js";
import { rewordForLibrary } from "../api/library-wording.js";
import type { ImageryOr, InferOptions, Item, LoadedModel, MapFeatures } from "../api/types.js";
import { InferError } from "../errors.js";
import { createWebClient } from "./client.js";

/** Where the worker and ONNX Runtime are served from. Relative URLs resolve against the page's. */
export interface Locations {
  /** `mlm-infer-worker.js`, which must be on the page's own origin. */
  worker?: string | URL;
  /** `mlm-infer-runtime.wasm`, which may be on any host that allows CORS. */
  wasm?: string | URL;
}

let locations: Locations = {};
let running = false;

const client = createWebClient({
  // Bundlers know this form, and copy the files that it names.
  worker: () => locations.worker ?? new URL("./mlm-infer-worker.js", import.meta.url),
  wasm: () => locations.wasm ?? new URL("./mlm-infer-runtime.wasm", import.meta.url),
  reword: rewordForLibrary,
  onRunning(state) {
    running = state;
  },
});

/** Needed only where the files are not beside this module and no bundler has copied them. Call it first. */
export function setLocations(given: Locations): void {
  if (running) {
    throw new InferError("option", "The workers have started, so their locations can no longer be set.", {
      hint: "Call setLocations before the first loadModel or infer.",
    });
  }
  locations = { ...locations, ...given };
}

/** Loads and checks a model once, to run it many times. Its options are the defaults of its calls. */
export async function loadModel(item: Item, options?: InferOptions): Promise<LoadedModel> {
  return (await client.open(item, options)).model;
}

/** Runs a model on imagery, and gives all its features. */
export function infer<Json>(item: Item, imagery: ImageryOr<Json>, options?: InferOptions): Promise<MapFeatures> {
  return inferOnce(() => loadModel(item, options), imagery, options);
}
