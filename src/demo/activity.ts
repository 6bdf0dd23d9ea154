// The page does one thing at a time. This is that thing's status line, progress bar and Cancel button.
import type { Progress } from "../api/types.js";
import { formatSize } from "../base/format.js";
import { byId, setText } from "./dom.js";
import { clearError, showError } from "./notices.js";

const bar = byId<HTMLProgressElement>("progress");
const button = byId<HTMLButtonElement>("run");
let current: AbortController | undefined;
let ready = false;

export const isBusy = (): boolean => current !== undefined;

/** Run and Cancel are one button, so that the keyboard's focus stays where it is. */
function refresh(): void {
  bar.hidden = !current;
  button.textContent = current ? "Cancel" : "Run";
  button.disabled = !current && !ready;
  byId<HTMLButtonElement>("compare").disabled = !ready;
}

export function setReady(state: boolean): void {
  ready = state;
  refresh();
}

export function setStatus(status: string, detail = "", share?: number): void {
  setText("status", status);
  setText("estimate", detail);
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
}

export function showStarting(): void {
  setStatus("Starting the model", "A first visit also loads the runtime");
}

export function showDownload({ stage, done, total }: Progress): void {
  if (stage !== "download") return;
  const amount = formatSize(done) + (total ? ` of ${formatSize(total)}` : "");
  if (done === total) showStarting();
  else setStatus("Downloading the model", amount, total && done / total);
}

export function cancelActivity(): void {
  current?.abort();
}

/** Cancels the current activity, and runs this one. Its failure is shown, not thrown. */
export async function runActivity(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  cancelActivity();
  const own = new AbortController();
  current = own;
  clearError();
  refresh();
  try {
    await work(own.signal);
  } catch (error) {
    if (current !== own) return;
    if (own.signal.aborted) return setStatus("Cancelled", byId("results").hidden ? "" : "The results so far are kept");
    setStatus("Stopped");
    showError(error);
  } finally {
    if (current === own) current = undefined;
    refresh();
  }
}
