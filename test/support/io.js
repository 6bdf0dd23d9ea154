import { createIo } from "../../src/io/create-io.js";
import { nodeFiles } from "../../src/node/files.js";

const FAST_RETRIES = { attempts: 3, firstWaitMs: 1, maxWaitMs: 5000, stallMs: 20_000 };

export function createTestIo(access = {}, { signal, patience, ...host } = {}) {
  return createIo({ fetch, files: nodeFiles, ...host }, access, signal, { ...FAST_RETRIES, ...patience });
}
