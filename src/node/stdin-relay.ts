// How a command's thread asks its main thread for standard input.
import type { MessagePort } from "node:worker_threads";

let relay: ((port: MessagePort) => void) | undefined;

export const getStdinRelay = () => relay;

export function setStdinRelay(ask: typeof relay): void {
  relay = ask;
}

/** In the main thread: sends each chunk, and then null or an error, until the port is closed. */
export function sendStdin(port: MessagePort): void {
  port.on("close", () => process.stdin.destroy());
  process.stdin.on("data", (chunk: Buffer) => port.postMessage(new Uint8Array(chunk)));
  process.stdin.on("end", () => port.postMessage(null));
  process.stdin.on("error", (error) => port.postMessage(new Error(`Standard input cannot be read: ${error.message}`)));
}
