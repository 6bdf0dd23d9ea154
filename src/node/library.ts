import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { type BackendTransport, createClient } from "../api/client.js";
import type { Imagery, InferOptions, Item, LoadedModel, MapFeatures } from "../api/types.js";
import { InferError } from "../errors.js";
import type { NodeBackendCalls } from "./backend.js";
import { startBackend } from "./child.js";

type OutputPaths = string | URL | (string | URL)[];

/** A model in Node, which can also write files. */
export interface Model extends LoadedModel {
  /** Writes the result to one or more files, each in the format of its extension. This is how to get a raster. */
  save(imagery: Imagery, output: OutputPaths, options?: InferOptions): Promise<void>;
}

const transport: BackendTransport = {
  open: startBackend,
  copies: true,

  async toSendable(input) {
    if (input instanceof URL) return input.href;
    // Unlike instanceof, these work across realms, as in Jest.
    if (types.isAnyArrayBuffer(input)) return new Uint8Array(input);
    if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
    if (input instanceof Promise || Symbol.asyncIterator in Object(input) || input instanceof Response) {
      throw new InferError("option", "Found a promise, a stream or a response where an item or imagery was expected.", {
        hint: "Wait for its bytes, and give those.",
      });
    }
    if (typeof input === "string" || (typeof input === "object" && input !== null)) return input;
    throw new InferError("option", `Found ${String(input)} where an item or imagery was expected.`, {
      hint: "Give a path, a URL, bytes or a parsed item.",
    });
  },
};

function toPaths(output: OutputPaths): string[] {
  const paths = [output]
    .flat()
    .map((path) => (path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : path));
  // The command's "-" is standard output, and the library prints nothing.
  if (paths.length > 0 && paths.every((path) => typeof path === "string" && path !== "-")) return paths as string[];
  throw new InferError("option", "The output is not a file's path, or a list of them.", {
    hint: 'Give one such as "result.tif".',
  });
}

const client = createClient<NodeBackendCalls>(transport);

/** Loads and checks a model once, to run it many times. Its options are the defaults of its calls. */
export async function loadModel(item: Item, options?: InferOptions): Promise<Model> {
  const { model, plan } = await client.open(item, options);
  async function save(imagery: Imagery, output: OutputPaths, options?: InferOptions): Promise<void> {
    const paths = toPaths(output);
    const { call, remote, until, end } = await plan(imagery, options, (backend) => backend.wantsOf(paths));
    await until(remote.save(call.id, { paths })).finally(end);
  }
  return { ...model, save };
}

/** Runs a model on imagery, and gives all its features. */
export function infer(item: Item, imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
  return client.infer(item, imagery, options);
}
