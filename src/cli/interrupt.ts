/** A signal that Ctrl-C or SIGTERM aborts, so that work can stop cleanly. A second one ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM"];
  function interrupt(): void {
    for (const signal of signals) process.off(signal, interrupt);
    controller.abort();
  }
  for (const signal of signals) process.on(signal, interrupt);
  return controller.signal;
}
