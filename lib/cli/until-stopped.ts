import { EXIT } from "./exit-status";

const SIGNALS = { SIGINT: 130, SIGTERM: 143 };
/** Longer than the worker's grace period. A run that is not requeued by then resumes as it would after a crash. */
const CLOSING_MS = 4500;
/** Under `npm start` one Ctrl-C comes twice, from the terminal and from npm. */
const ECHO_MS = 100;

function leaveUnfinished(): void {
  console.error("Stopping took too long and was cut short. What was stored is whole, and runs go on from there.");
  process.exit(EXIT.done);
}

/**
 * Settles at Ctrl-C or SIGTERM, after which the process has a few seconds to close; a second signal ends it at once.
 * Until then neither an error that nothing catches nor a log that cannot be written ends everyone's runs.
 */
export function untilStopped(): Promise<void> {
  process.on("uncaughtException", (error) => console.error(error));
  for (const log of [process.stdout, process.stderr]) log.removeAllListeners("error").on("error", () => {});
  return new Promise((resolve) => {
    let stoppedAt: number | undefined;
    for (const [signal, status] of Object.entries(SIGNALS)) {
      process.on(signal, () => {
        stoppedAt ??= performance.now();
        if (performance.now() - stoppedAt > ECHO_MS) process.exit(status);
        setTimeout(leaveUnfinished, CLOSING_MS).unref();
        resolve();
      });
    }
  });
}
