import { once } from "node:events";

/** Settles at Ctrl-C or SIGTERM. */
export function untilStopped(): Promise<unknown> {
  return Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
}
