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

/** Calls `make` once for each object, and keeps the result for as long as that object lives. */
export function memoizeWeakly<Key extends object, Rest extends unknown[], T>(make: (key: Key, ...rest: Rest) => T) {
  const cache = new WeakMap<Key, T>();
  return (key: Key, ...rest: Rest): T => {
    const value = cache.get(key) ?? make(key, ...rest);
    cache.set(key, value);
    return value;
  };
}
