import { Writable } from "node:stream";
import type { TryResult } from "@/lib/config/evals/try-result";
import { writeStyled } from "@/lib/local/terminal";

export interface ProgressBar {
  add(result: TryResult): void;
  /** Prints a line above the bar. */
  log(text: string): void;
  stop(): void;
}

/** Only a terminal gets a bar. */
export async function startProgressBar(total: number): Promise<ProgressBar> {
  const { stderr } = process;
  if (!stderr.isTTY) return { add() {}, log: console.error, stop() {} };
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const styled = new Writable({
    write(chunk, _encoding, done) {
      writeStyled(stderr, String(chunk));
      done();
    },
  });
  const bar = new SingleBar(
    {
      stream: Object.assign(styled, { isTTY: true, columns: stderr.columns }),
      format: "{bar} {value}/{total} tries · {pass} passed · {fail} failed · {error} errors",
      barsize: 20,
      linewrap: true,
      clearOnComplete: true,
      gracefulExit: false,
    },
    Presets.shades_classic,
  );
  const counts = { pass: 0, fail: 0, error: 0 };
  const start = (): void => bar.start(total, counts.pass + counts.fail + counts.error, counts);
  start();
  return {
    add({ verdict }) {
      counts[verdict]++;
      bar.increment(counts);
    },
    log(text) {
      bar.stop();
      console.error(text);
      start();
    },
    stop: () => bar.stop(),
  };
}
