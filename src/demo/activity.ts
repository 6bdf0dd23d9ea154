// The page does one thing at a time. This is that thing's status line, progress bar and Cancel button.
import type { Progress } from "../api/types.js";
import { formatSize } from "../base/format.js";
import { byId, setEnabled, setShown, setText } from "./dom.js";
import { clearError, showError } from "./notices.js";

/** A run ends only by Cancel. The others also give way to whatever the user does next. */
export type ActivityKind = "prepare" | "compare" | "run";

const bar = byId<HTMLProgressElement>("progress");
let current: { kind: ActivityKind; controller: AbortController } | undefined;
let hasImagery = false;

export const getActivity = (): ActivityKind | undefined => current?.kind;

/** Cancel has a place of its own, so that a double click on Run cannot land on it. */
function refresh(): void {
  bar.hidden = !current;
  setShown("cancel", current !== undefined, "run");
  for (const id of ["run", "compare"]) setEnabled(id, hasImagery && current?.kind !== "run");
}

export function setHasImagery(state: boolean): void {
  hasImagery = state;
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
  if (stage !== "download" || !current) return;
  const amount = formatSize(done) + (total ? ` of ${formatSize(total)}` : "");
  if (done === total) showStarting();
  else setStatus("Downloading the model", amount, total && done / total);
}

export function cancelActivity(): void {
  current?.controller.abort();
}

/** Cancels the current activity, and runs this one. Its failure is shown, not thrown. */
export async function runActivity(kind: ActivityKind, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  cancelActivity();
  const own = { kind, controller: new AbortController() };
  const { signal } = own.controller;
  current = own;
  clearError();
  refresh();
  try {
    await work(signal);
  } catch (error) {
    if (current !== own) return;
    setStatus(signal.aborted ? "Cancelled" : "Stopped");
    if (!signal.aborted) showError(error);
  } finally {
    if (current === own) current = undefined;
    refresh();
  }
}
