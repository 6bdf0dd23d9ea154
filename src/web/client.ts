// The page's side of the library.
import { createClient } from "../api/client.js";
import type { Reword } from "../api/library-wording.js";
import type { Item } from "../api/types.js";
import { InferError } from "../errors.js";
import type { WebSteps } from "./backend.js";
import { startWorker } from "./start-worker.js";

interface WebClientConfig {
  worker(): string | URL;
  wasm(): string | URL;
  onRunning?(running: boolean): void;
  /** Without it, messages name options by their flags. */
  reword?: Reword;
}

/** `webkitRelativePath` is lost on the way to a worker, so it becomes the file's name. No bytes are copied. */
export function withPath(file: File, path = file.webkitRelativePath): File {
  return path ? new File([file], path, { lastModified: file.lastModified }) : file;
}

export function toSendable(input: Item): string | object {
  if (input instanceof URL) return input.href;
  if (input instanceof File) return withPath(input);
  if (input instanceof ArrayBuffer || ArrayBuffer.isView(input)) return new Blob([input as BlobPart]);
  if (Array.isArray(input) || (typeof FileList === "function" && input instanceof FileList))
    return Array.from<Item, string | object>(input, toSendable);
  if (typeof input === "string" || (typeof input === "object" && input !== null)) return input;
  throw new InferError("option", `Found ${String(input)} where an item or imagery was expected.`, {
    hint: "Give a URL, files, bytes or a parsed item.",
  });
}

export function createWebClient(config: WebClientConfig) {
  return createClient<WebSteps>({
    open(onExit) {
      const base = globalThis.document?.baseURI ?? location.href;
      const [worker, wasm] = [config.worker(), config.wasm()].map((url) => new URL(url, base));
      if (worker.origin !== location.origin) {
        throw new InferError("option", `The worker is at ${worker.origin}; a browser starts only the page's own.`, {
          hint: `Serve mlm-infer-worker.js from ${location.origin}, and name it with setLocations.`,
        });
      }
      const port = startWorker({ role: "backend", worker: worker.href, wasm: wasm.href, base }, (reason) => {
        config.onRunning?.(false);
        onExit(reason);
      });
      config.onRunning?.(true);
      return port;
    },
    reword: config.reword,
    send: ({ steps }, inputs) => steps.receive(inputs.map(toSendable)),
  });
}
