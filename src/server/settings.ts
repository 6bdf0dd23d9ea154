import type { Options } from "../options.js";
import type { RunHooks } from "../run/platform.js";

/** How the service was started. */
export interface ServiceSettings {
  host: string;
  /** 0 takes any free port. */
  port: number;
  /** What the models are loaded with, and so the defaults of every request. */
  options: Options;
  allowHosts: string[];
  allowDirs: string[];
  token?: string;
  /** The origins whose pages may call the service, or `*`. */
  cors: string[];
  /** Whether clients may download the models. */
  modelFiles: boolean;
  /** Bytes. */
  maxBody: number;
  maxPixels: number;
  /** Bytes that one prediction may hold while it is planned, stitched and written, and that all together may. */
  maxMemory: number;
  sharedMemory: number;
  /** Seconds, from a request's first byte to its response's last. */
  timeout: number;
  /** Predictions that run at once, and those that may wait in the queue. */
  concurrency: number;
  maxQueue: number;
  jobs: JobSettings;
}

export interface JobSettings {
  /** Where they outlive the process. By default they are in a temporary folder. */
  folder?: string;
  /** The URL of the queue that their blocks go to. It may hold a password. */
  queue?: string;
  /** Those that run at once, and those that are kept, finished or not. */
  concurrency: number;
  maxCount: number;
  /** Bytes, of all uploads, checkpoints and results. */
  maxDisk: number;
  /** Seconds that one may run for, and that it is kept for after that. */
  timeout: number;
  expiry: number;
}

/** The service's log, which is never given a query, a header or a body, and the signal on which it drains. */
export interface ServiceHooks extends Required<Pick<RunHooks, "signal" | "warn" | "onDownload">> {
  say(line: string): void;
  /** Printed even with --quiet, as scripts wait for it. */
  announce(line: string): void;
}
