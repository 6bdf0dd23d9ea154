/** A service meets new keys for as long as it runs. */
const MAX_REMEMBERED = 1000;

/** Calls `make` once for each key, until there are so many that all are forgotten. */
export function remember<T>(known: Map<string, T>, key: string, make: () => T): T {
  const found = known.get(key);
  if (found !== undefined) return found;
  if (known.size >= MAX_REMEMBERED) known.clear();
  const made = make();
  known.set(key, made);
  return made;
}
