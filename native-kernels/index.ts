// Every kernel works on byte addresses in this module's memory, and allocates nothing.
export * from "./objects";

/** The first address that the caller may use. */
export function heapBase(): usize {
  return __heap_base;
}
