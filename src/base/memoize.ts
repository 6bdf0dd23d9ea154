/** A service meets new keys for as long as it runs. */
const MAX_ENTRIES = 1000;

/** Calls `make` once for each key, until there are so many that all are forgotten. */
export function memoize<T>(cache: Map<string, T>, key: string, make: () => T): T {
  const found = cache.get(key);
  if (found !== undefined) return found;
  if (cache.size >= MAX_ENTRIES) cache.clear();
  const made = make();
  cache.set(key, made);
  return made;
}
