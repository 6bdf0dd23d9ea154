// Messages and progress go to standard error: standard output is for results.
import { createRequire } from "node:module";
import type { SingleBar } from "cli-progress";
import { formatSize } from "../base/format.js";
import type { DownloadProgress } from "../io/store.js";
import type { RunProgress } from "../run/run.js";

/** Names come from items and files, and must not inject escape sequences or line breaks. */
export const printable = (text: string): string => text.replace(/\p{Cc}+/gu, " ");

export function formatDuration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export type Terminal = ReturnType<typeof openTerminal>;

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
      const format = "{bar} {percentage}%  {text}";
      bar = {
        shown: new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic),
        label,
        since: performance.now(),
      };
      bar.shown.start(total, done, { text });
    }
    const left = ((performance.now() - bar.since) / 1000) * (total / done - 1);
    bar.shown.update(done, {
      text: done > 0 && done < total ? `${text}, ${formatDuration(left)} left` : text,
    });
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
