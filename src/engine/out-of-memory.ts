import { getMessage } from "../errors.js";

const OUT_OF_MEMORY = /out of memory|failed to allocate|allocation failed|bad_alloc|alloc_failed|outofmemory|\boom\b/i;

/** By its words, which differ among ONNX Runtime, the GPUs' drivers and JavaScript. */
export const isOutOfMemory = (error: unknown): boolean => OUT_OF_MEMORY.test(getMessage(error));
