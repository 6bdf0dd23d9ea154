import { fork } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createClient, type Link } from "../api/client.js";
import type { Imagery, InferOptions, Item, LoadedModel, MapFeatures } from "../api/types.js";
import { InferError } from "../errors.js";
import type { NodeBackendCalls, Surroundings } from "./backend.js";

/** A model in Node, which can also write files. */
export interface Model extends LoadedModel {
  /** Writes the result to one or more files, each in the format of its extension. This is how to get a raster. */
  save(imagery: Imagery, output: string | string[], options?: InferOptions): Promise<void>;
}

/** Beside this file, unless a bundler has moved this code: then in the package that the application has installed. */
function findBackend(): string {
  const here = import.meta.url ? fileURLToPath(import.meta.url) : __filename;
  const beside = join(dirname(here), "mlm-infer-backend.js");
  if (existsSync(beside)) return beside;
  for (const from of [here, join(process.cwd(), "index.js")]) {
    try {
      return join(dirname(createRequire(from).resolve("mlm-infer/package.json")), "dist/mlm-infer-backend.js");
    } catch {}
  }
  throw new InferError("internal", "The mlm-infer package was not found beside this bundle.", {
    hint: "Keep it installed in node_modules: its native parts cannot be bundled.",
  });
}

const link: Link = {
  open(onExit) {
    const child = fork(findBackend(), {
      serialization: "advanced",
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    let gone = false;
    const leave = (reason: string) => {
      if (!gone) onExit(reason);
      gone = true;
    };
    child.on("error", ({ message }) => leave(message));
    child.on("exit", (status, signal) => leave(signal ?? `exit status ${status}`));
    const send = (message: unknown) => child.send(message as object, () => {});
    let told = "";

    return {
      post(message) {
        if (
          typeof message === "object" &&
          message &&
          "call" in message &&
          ["load", "plan"].includes(String(message.call))
        ) {
          const surroundings: Surroundings = { cwd: process.cwd(), env: { ...process.env } };
          if (JSON.stringify(surroundings) !== told) send({ surroundings });
          told = JSON.stringify(surroundings);
        }
        send(message);
      },
      listen: (receive) => child.on("message", receive),
      setBusy(busy) {
        for (const handle of [child, child.channel]) handle?.[busy ? "ref" : "unref"]();
      },
    };
  },

  async portable(input) {
    if (input instanceof URL) return input.href;
    if (input instanceof Blob) return new Uint8Array(await input.arrayBuffer());
    if (input instanceof ArrayBuffer) return new Uint8Array(input);
    if (typeof input === "string" || (typeof input === "object" && input !== null)) return input;
    throw new InferError("option", `Found ${String(input)} where an item or imagery was expected.`, {
      hint: "Give a path, a URL, bytes or a parsed item.",
    });
  },
};

const client = createClient<NodeBackendCalls>(link);

/** Loads and checks a model once, to run it many times. Its options are the defaults of its calls. */
export async function loadModel(item: Item, options?: InferOptions): Promise<Model> {
  const { model, plan } = await client.open(item, options);
  async function save(imagery: Imagery, output: string | string[], options?: InferOptions): Promise<void> {
    const paths = [output].flat();
    if (paths.length === 0) throw new InferError("option", "No file was named to save to.");
    const { call, remote, until, end } = await plan(imagery, options, (backend) => backend.wantsOf(paths));
    await until(remote.save(call.id, { paths })).finally(end);
  }
  return { ...model, save };
}

/** Runs a model on imagery, and gives all its features. */
export function infer(item: Item, imagery: Imagery, options?: InferOptions): Promise<MapFeatures> {
  return client.infer(item, imagery, options);
}
