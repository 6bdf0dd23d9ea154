import { type ErrorCode, toInferError } from "../errors.js";
import { byId, element } from "./dom.js";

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

export function showError(error: unknown): void {
  const { code, message, hint: own } = toInferError(error);
  const hint = code === "provider" ? PROVIDER_HINT : own;
  const remedies = [hint ?? [], message.includes("could not be fetched") ? CORS_HINT : []].flat();
  const box = byId("error");
  box.replaceChildren(
    element("strong", { textContent: TITLES[code] }),
    element("p", { textContent: message }),
    ...remedies.map((textContent) => element("p", { className: "faint", textContent })),
  );
  box.hidden = false;
  if (hint?.includes("--")) byId<HTMLDetailsElement>("options").open = true;
}

/** Each plan of the same imagery repeats its warnings. */
export function showWarning(message: string): void {
  const list = byId("warnings");
  if ([...list.children].some(({ textContent }) => textContent === message)) return;
  list.append(element("p", { className: "notice", textContent: message }));
}

export function clearError(): void {
  byId("error").hidden = true;
}

export function clearNotices(): void {
  clearError();
  byId("warnings").replaceChildren();
}
