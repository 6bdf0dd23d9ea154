// Messages and progress go to standard error. Standard output is for results and reports.
import { createRequire } from "node:module";
import type { SingleBar } from "cli-progress";
import { formatSize } from "../base/format.js";
import { escapedJson } from "../base/json.js";
import type { DownloadProgress } from "../io/store.js";
import type { RunProgress } from "../run/run.js";

/** Names come from items and files, and must not inject escape sequences or line breaks. */
export const printable = (text: string): string => text.replace(/\p{Cc}+/gu, " ");

/** Terminals act on these too: DEL, the C1 controls, line separators, and the bidirectional controls. */
const CONTROL_CHARACTERS = /[\u007f-\u009f\u2028\u2029\p{Bidi_Control}]/gu;

export function printLines(lines: string[]): void {
  if (lines.length > 0) console.log(lines.map((line) => printable(line).replace(CONTROL_CHARACTERS, " ")).join("\n"));
}

export const printJson = (value: unknown): void => console.log(escapedJson(value, CONTROL_CHARACTERS, 2));

export function formatDuration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes} min ${Math.floor(seconds % 60)} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** `quiet` leaves only the warnings. With `streaming`, results go to standard output while the work goes on. */
export function openTerminal(quiet = false, streaming = false) {
  // A bar would be drawn over results that are coming to the same screen.
  const hideBar = quiet || !process.stderr.isTTY || (streaming && process.stdout.isTTY);
  let bar: { shown: SingleBar; label: string; since: number } | undefined;

  function clear(): void {
    bar?.shown.stop();
    bar = undefined;
  }

  function print(line: string): void {
    clear();
    process.stderr.write(`${printable(line)}\n`);
  }

  function show(label: string, done: number, total: number, amount: string): void {
    if (hideBar) return;
    const text = `${amount} ${label}`;
    if (bar?.label !== label) {
      clear();
      const { SingleBar, Presets } = createRequire(import.meta.url)("cli-progress") as typeof import("cli-progress");
      const options = { format: "{bar} {percentage}%  {text}", barsize: 24, clearOnComplete: true, linewrap: true };
      bar = { shown: new SingleBar(options, Presets.shades_classic), label, since: performance.now() };
      bar.shown.start(total, done, { text });
    }
    const left = ((performance.now() - bar.since) / 1000) * (total / done - 1);
    bar.shown.update(done, { text: done > 0 && done < total ? `${text}, ${formatDuration(left)} left` : text });
  }

  return {
    clear,
    say(line: string): void {
      if (!quiet) print(line);
    },
    warn: (message: string) => print(`warning: ${message}`),
    onProgress: ({ done, total }: RunProgress) => show("tiles", done, total, `${done} of ${total}`),
    onDownload: ({ name, done, total }: DownloadProgress) =>
      show(`of ${printable(name)}`, done, total ?? done, formatSize(done)),
  };
}
