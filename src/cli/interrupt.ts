import { constants } from "node:os";

const signals = ["SIGINT", "SIGTERM"] as const;

/** Runs `work` with a signal that the first Ctrl-C aborts, so that it can report what it knows. The second one quits. */
export async function interruptibly<Value>(
  log: (message: string) => void,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  let firstAt = 0;
  const interrupt = (name: (typeof signals)[number]): void => {
    if (controller.signal.aborted) {
      // npx passes on the signal that the terminal has sent to us as well, so one Ctrl-C can arrive twice.
      if (performance.now() - firstAt > 250) process.exit(128 + constants.signals[name]);
      return;
    }
    firstAt = performance.now();
    log("Stopping, to report what is known. Press Ctrl-C again to quit at once.");
    controller.abort();
  };
  for (const name of signals) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of signals) process.off(name, interrupt);
  }
}
