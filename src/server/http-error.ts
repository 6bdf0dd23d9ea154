// What a client is told when its request fails.
import { realpathSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { resolve, sep } from "node:path";
import { attempt } from "../base/attempt.js";
import { type ErrorCode, toInferError } from "../errors.js";
import { getErrno } from "../node/files.js";
import { cacheFolder } from "../node/store-cache.js";
import type { ServiceSettings } from "./settings.js";
import { rewordForClient } from "./wording.js";

/** The HTTP status of every `code` in an error's body. */
export const HTTP_STATUS = {
  request: 400,
  option: 400,
  imagery: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  not_acceptable: 406,
  limit: 413,
  unsupported_media_type: 415,
  range_not_satisfiable: 416,
  item: 422,
  model: 422,
  // Nobody is left to read this one. It is nginx's number, for the log and the metrics.
  aborted: 499,
  internal: 500,
  network: 502,
  busy: 503,
  timeout: 504,
  storage: 507,
};

type HttpErrorCode = keyof typeof HTTP_STATUS;

/** An error whose message is safe to show to a client. */
export class HttpError extends Error {
  constructor(
    readonly code: HttpErrorCode,
    message: string,
    readonly hint?: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }

  toJSON() {
    return { error: this.message, code: this.code, hint: this.hint };
  }
}

export const badRequest = (message: string, hint?: string): HttpError => new HttpError("request", message, hint);

export const busyError = (message: string): HttpError =>
  new HttpError("busy", message, "Try again shortly.", { "retry-after": "1" });

/** The folders of an absolute path, where it starts a word. */
const FOLDERS = /(?<=^|[\s"'(=,])(?:file:\/\/)?(?:\/|[a-z]:\\)(?:[^\s"'/\\]+[/\\])+/gi;

/** Rewrites a message for a client: paths lose their folders, and `--min-area` becomes `min_area`. */
export function createSanitizer({
  allowDirs,
  jobs,
}: Pick<ServiceSettings, "allowDirs" | "jobs">): (text: string) => string {
  // These are cut out by name, since they may hold spaces.
  const roots = [...allowDirs, jobs.folder ?? tmpdir(), process.cwd(), cacheFolder(), homedir()]
    .flatMap((folder) => [resolve(folder), attempt(() => realpathSync(folder)) ?? ""])
    .filter((folder) => /[\s"']/.test(folder))
    .sort((a, b) => b.length - a.length);
  return (text) =>
    rewordForClient(roots.reduce((rest, root) => rest.replaceAll(root, `${sep}folder`), text).replace(FOLDERS, ""));
}

/** An `HttpError` as it crosses threads, and as a job stores it. */
export type ClientFailure = Pick<HttpError, "code" | "message" | "hint">;

export const toFailure = ({ code, message, hint }: ClientFailure): ClientFailure => ({ code, message, hint });
export const fromFailure = ({ code, message, hint }: ClientFailure): HttpError => new HttpError(code, message, hint);

const isCode = (code: ErrorCode): code is ErrorCode & HttpErrorCode => code in HTTP_STATUS;

/** The details of an internal error go to `log`, and not to the client. */
export function toHttpError(thrown: unknown, sanitize: (text: string) => string, log: (line: string) => void) {
  if (thrown instanceof HttpError) return thrown;
  const { code, message, hint, cause } = toInferError(thrown);
  if (["ENOSPC", "EDQUOT"].includes(getErrno(cause))) {
    log(message);
    return new HttpError("storage", "The server's disk is full.", "Try again later.");
  }
  if (code === "forbidden") {
    return new HttpError(code, sanitize(message), "Send the file itself, or ask whoever runs the service to allow it.");
  }
  if (isCode(code) && code !== "internal")
    return new HttpError(code, sanitize(message), (hint && sanitize(hint)) || undefined);
  log(`A request failed: ${message}`);
  return new HttpError("internal", "The server failed. Its log says why.");
}
