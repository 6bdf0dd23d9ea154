import { type ErrorCode, toInferError } from "../errors.js";
import { byId, element, setShown } from "./dom.js";
import { clearRemedy, showRemedy } from "./options/remedy.js";

/** What a warning is about. It is shown until that is done afresh. */
export type WarningTopic = "given" | "settings" | "model" | "plan" | "run" | "drawing";

const TITLES: Record<ErrorCode, string> = {
  item: "The item cannot be used",
  model: "The model cannot be used",
  imagery: "The imagery cannot be used",
  option: "Invalid option",
  checksum: "Checksum mismatch",
  provider: "That execution provider is not available",
  network: "A download failed",
  output: "The result cannot be saved",
  limit: "Too large",
  forbidden: "Not allowed",
  aborted: "Cancelled",
  internal: "Something went wrong",
};

/** A browser does not tell a script that a fetch failed for CORS. */
const CORS_HINT =
  "A page can read only from servers that allow it (CORS). If this one does not, download the file and drop it here.";
const PROVIDER_HINT = "Under Execution provider, choose WebAssembly.";

const warnings = new Map<string, WarningTopic>();
/** The row of the list that an error is about, and what to call the error. */
const blamed = new WeakMap<object, { row?: HTMLElement; title?: string }>();

export function blame(error: unknown, row?: HTMLElement, title?: string): unknown {
  const known = toInferError(error);
  blamed.set(known, { row, title });
  return known;
}

export function showError(thrown: unknown): void {
  const error = toInferError(thrown);
  const { code, message } = error;
  const { row, title = TITLES[code] } = blamed.get(error) ?? {};
  const hint = code === "provider" ? PROVIDER_HINT : error.hint;
  const remedies = [hint ?? [], message.includes("could not be fetched") ? CORS_HINT : []].flat();
  byId("error-text").replaceChildren(
    element("strong", { textContent: title }),
    element("p", { textContent: message }),
    ...remedies.map((textContent) => element("p", { className: "faint", textContent })),
  );
  byId("retry").hidden = code !== "network";
  byId("error").hidden = false;
  showRemedy(error, row);
}

export function clearError(): void {
  setShown("error", false, "run");
  clearRemedy();
}

/** Each plan of the same imagery repeats its warnings, and each is shown once. */
export function showWarning(topic: WarningTopic, message: string): void {
  if (warnings.has(message)) return;
  warnings.set(message, topic);
  byId("warnings").append(element("p", { className: "notice", textContent: message }));
}

export function clearWarnings(topic: WarningTopic): void {
  for (const notice of [...byId("warnings").children]) {
    if (warnings.get(notice.textContent) !== topic) continue;
    warnings.delete(notice.textContent);
    notice.remove();
  }
}
