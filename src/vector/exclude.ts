import type { Io } from "../assets/io.js";

export interface Exclusion {
  overlaps(): boolean;
}

export async function loadExclusion(_source: string | object, _io: Io): Promise<Exclusion> {
  return { overlaps: () => false };
}
