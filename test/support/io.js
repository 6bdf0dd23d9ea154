import { createIo } from "../../src/assets/create-io.js";
import { nodeFiles } from "../../src/node/files.js";

const HASTY = { attempts: 3, firstWaitMs: 1, maxWaitMs: 5000, stallMs: 20_000 };

export function ioWith(access = {}, { signal, patience, ...host } = {}) {
  return createIo({ fetch, files: nodeFiles, ...host }, access, signal, { ...HASTY, ...patience });
}
