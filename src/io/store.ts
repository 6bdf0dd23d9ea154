import type { Io } from "./io.js";

/** A file that an item points to, with the checksum and size that it declares. */
export interface ModelAsset {
  href: string;
  /** As the item writes it: a multihash, or one of the common malformed variants. */
  checksum?: string;
  size?: number;
}

export interface StoredFile {
  /** A local path, or the bytes where there is no disk. */
  content: string | Uint8Array;
  size: number;
  sha256: string;
  /** Whether there was a checksum, which then matched. */
  verified: boolean;
}

export interface DownloadProgress {
  name: string;
  done: number;
  total?: number;
}

export interface Store {
  /** Fetches a model file if need be, and verifies it. A mismatch throws a `checksum` error, and nothing is cached. */
  (modelAsset: ModelAsset, io: Io, onProgress?: (download: DownloadProgress) => void): Promise<StoredFile>;
  /** Like `io.read`, but a remote file is cached, and that copy is used when offline or the network fails. */
  readKept?(href: string, limit: number, io: Io, warn: (message: string) => void): Promise<Uint8Array | undefined>;
}
