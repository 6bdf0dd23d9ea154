import { type ErrorCode, toInferError } from "../errors.js";
import { FLAG_IN_TEXT } from "../options.js";
import { byId, element, setShown } from "./dom.js";
import { clearRemedy, findDirection, showRemedy } from "./options/remedy.js";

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

/** A dismissed one stays here, so that the next plan does not bring it back. */
const warnings = new Map<string, { topic: WarningTopic; notice: HTMLElement }>();
/** The row of the list that an error is about, and what to call the error. */
const blamed = new WeakMap<object, { row?: HTMLElement; title?: string }>();

/** No line breaks inside a flag. */
function toParagraph(text: string, className = ""): HTMLElement {
  const parts = text.split(FLAG_IN_TEXT);
  const nodes = parts.map((part, i) => (i % 2 ? element("code", { textContent: part }) : new Text(part)));
  return element("p", { className }, ...nodes);
}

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
  const direction = findDirection(error);
  byId("error-text").replaceChildren(
    element("strong", { textContent: title }),
    toParagraph(message),
    ...(direction ? [toParagraph(direction)] : []),
    ...remedies.map((remedy) => toParagraph(remedy, "faint")),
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
  const close = element("button", { type: "button", className: "quiet", textContent: "✕", ariaLabel: "Dismiss" });
  const notice = element("div", { className: "notice" }, toParagraph(message), close);
  close.onclick = () => {
    byId("run").focus({ preventScroll: true });
    notice.remove();
  };
  warnings.set(message, { topic, notice });
  byId("warnings").append(notice);
}

export function clearWarnings(topic: WarningTopic): void {
  for (const [message, warning] of warnings) {
    if (warning.topic !== topic) continue;
    warnings.delete(message);
    warning.notice.remove();
  }
}
