/** For work that only saves time later, or whose failure means "not there". */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
