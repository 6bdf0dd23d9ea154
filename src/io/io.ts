/**
 * The interface between the core and its host. An href is a URL (http, https, s3 or gs), a key of `IoAccess.blobs`, or
 * an absolute local path.
 */

/** A file that is read by ranges. */
export interface ByteSource {
  readonly href: string;
  readonly size: number;
  /** Where it lies on the host's disk, if it is a whole file there. */
  readonly path?: string;
  /** Changes when the content does: an ETag, or a modification time. */
  readonly version: string;
  /** Fewer than `length` bytes come back only at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** 8- or 16-bit pixels, interleaved, as the file stores them: no colour profile or rotation is applied. */
export interface DecodedImage {
  width: number;
  height: number;
  channels: number;
  data: Uint8Array | Uint16Array;
}

/** Codecs that each host has natively. */
export interface HostCodecs {
  /** A zlib stream that unpacks to at most `size` bytes. */
  inflate(bytes: Uint8Array, size: number): Promise<Uint8Array>;
  /** A whole JPEG, PNG or WebP file. */
  decodePicture(bytes: Uint8Array): Promise<DecodedImage>;
}

/** The host's file system. */
export interface HostFiles {
  /** Undefined when there is no such file. */
  open(path: string): Promise<ByteSource | undefined>;
  /** Every file under a folder or matching a glob, in path order. Undefined when `path` is neither. */
  list(path: string): Promise<string[] | undefined>;
  /** The path with symlinks resolved, to check against `IoAccess.allowDirs`. */
  realPath(path: string): Promise<string>;
}

export type SqlRow = Record<string, number | bigint | string | Uint8Array | null>;

/** An SQLite database, open for reading. */
export interface HostDatabase {
  select(sql: string): Iterable<SqlRow>;
  close(): void;
}

export interface S3Settings {
  region: string;
  endpoint?: string;
  requesterPays?: boolean;
  /** Without them, requests are unsigned. */
  credentials?: AwsCredentials;
}

export interface AwsKeys {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

export interface AwsCredentials {
  /** For messages: "the profile lab". */
  source: string;
  /** Called for each request. Keys that expire are renewed ahead of time. */
  getKeys(): Promise<AwsKeys>;
}

/** The login in .netrc that may be sent to a URL. Each thread reads its own, as it does the keys and tokens. */
export type Netrc = (url: URL) => { user: string; password: string } | undefined;

/** Hugging Face's hub. Each thread reads its own, so that the token is never sent to a worker or a queue. */
export interface HubSettings {
  /** A mirror, or a private hub. */
  endpoint?: string;
  offline: boolean;
  readToken(): string | undefined;
}

export interface RateLimitWait {
  host: string;
  waitMs: number;
  isHub: boolean;
}

/** What differs between Node and a browser. */
export interface Host {
  fetch: typeof fetch;
  codecs: HostCodecs;
  files?: HostFiles;
  s3?: () => Promise<S3Settings>;
  hub?: () => Promise<HubSettings>;
  /** Undefined when there are no logins. */
  netrc?: () => Promise<Netrc | undefined>;
  /** An environment variable, unless it is blank. */
  readVariable?: (name: string) => string | undefined;
  onRateLimit?: (wait: RateLimitWait) => void;
  /** From the bytes of a database and of its write-ahead log if it has one, or in place from a `ByteSource.path`. */
  openSqlite?: (file: Uint8Array | string, log?: Uint8Array) => Promise<HostDatabase>;
  /** All of standard input, the same at each call. Undefined when it is over `limit` bytes. */
  readStdin?: (limit: number, signal?: AbortSignal) => Promise<Uint8Array | undefined>;
}

/** What one call may access. It is sent to workers as it is, and is never stored: it can hold secrets. */
export interface IoAccess {
  headers?: Record<string, string>;
  /** The origins that the user named. `headers` go to these, until a redirect leaves them. */
  trustedOrigins?: string[];
  /** The origins of --header-host, which get `headers` after a redirect too. */
  headerOrigins?: string[];
  offline?: boolean;
  /** When set, requests to S3 are not signed, whatever keys this machine has. */
  unsigned?: boolean;
  /** When set, only these hosts (`name` or `name:port`) are fetched from, after redirects too. */
  allowHosts?: string[];
  /** When set, only files under these folders are read. */
  allowDirs?: string[];
  /** Files that the caller holds in memory, by href. */
  blobs?: Record<string, Uint8Array | Blob>;
  /** The `ByteSource.version` of each of those, where their size alone will not do. */
  blobVersions?: Record<string, string>;
}

/** Everything that the stages read through: a host, bound to one call's access and signal. */
export interface Io extends Pick<Host, "openSqlite" | "readStdin"> {
  readonly codecs: HostCodecs;
  readonly access: IoAccess;
  readonly signal: AbortSignal | undefined;
  /** In a run's workers: a copy of what one of them lately made under this key, or else what `make` gives. */
  share?(key: string, make: () => Promise<Uint8Array>): Promise<Uint8Array>;
  /** Undefined if no worker has begun to make it. */
  peekShared?(key: string): Promise<"making" | "made" | undefined>;
  /** Undefined when there is no such file. */
  open(href: string): Promise<ByteSource | undefined>;
  /** A whole file of at most `limit` bytes, from servers without ranges too. Undefined when there is no such file. */
  read(href: string, limit: number): Promise<Uint8Array | undefined>;
  /** The files of a folder or glob, on disk or among the blobs, in path order. Undefined when `href` is neither. */
  list(href: string): Promise<string[] | undefined>;
  /**
   * A GET, or with a `body` of JSON a POST that is safe to repeat. Allow-lists, redirects and retries are applied.
   * Read or cancel the response's body, to free the connection slot.
   */
  request(url: string, headers?: Record<string, string>, body?: string): Promise<Response>;
}
