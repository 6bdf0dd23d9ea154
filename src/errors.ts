/** What is at fault. Callers branch on this; the message is for people. */
export type ErrorCode =
  | "item"
  | "model"
  | "imagery"
  | "option"
  | "checksum"
  | "provider"
  | "network"
  | "output"
  | "limit"
  | "forbidden"
  | "aborted"
  | "internal";

/** The one error that this package throws. */
export class InferError extends Error {
  override readonly name = "InferError";
  readonly code: ErrorCode;
  /** The flag or step that fixes it. */
  readonly hint: string | undefined;

  constructor(code: ErrorCode, message: string, details: { hint?: string; cause?: unknown } = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.hint = details.hint;
  }
}

export function getMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Wraps anything but an `InferError` in one with `code`. */
export function toInferError(error: unknown, code: ErrorCode = "internal"): InferError {
  if (error instanceof InferError) return error;
  if (error instanceof Error && error.name === "AbortError") return aborted(error);
  return new InferError(code, getMessage(error), { cause: error });
}

/** Rejects what the user asked for, with the remedy. */
export function refuse(message: string, hint: string): never {
  throw new InferError("option", message, { hint });
}

export function aborted(cause?: unknown): InferError {
  return new InferError("aborted", "The run was cancelled.", { cause });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw aborted(signal.reason);
}
