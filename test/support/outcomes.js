import { vi } from "vitest";

/** The error that a promise is rejected with. */
export function catchError(promise) {
  return promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}

/** The code, message and hint of a promise's error, as one text. */
export function catchErrorText(promise) {
  return promise.then(
    () => "no error",
    (error) => `${error.code}: ${error.message} ${error.hint ?? ""}`,
  );
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
