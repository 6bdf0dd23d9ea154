/** Holds encoded bytes until the end, for formats whose header and index come before them. */
export interface Spool {
  /** Copies the bytes, and returns a key for `get`. */
  put(bytes: Uint8Array): Promise<number>;
  get(key: number, length: number): Promise<Uint8Array>;
}

export function createMemorySpool(): Spool {
  const kept: Uint8Array[] = [];
  return { put: async (bytes) => kept.push(new Uint8Array(bytes)) - 1, get: async (key) => kept[key] };
}
