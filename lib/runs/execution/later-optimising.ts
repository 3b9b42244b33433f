import { setFlagsFromString } from "node:v8";

/** Node 20's. Later versions have no such flag, and wait longer by themselves. */
const EAGER_V8 = "11.3.";
let isSet = false;

/**
 * V8 hands a function to its optimising compiler after very little use. The steps of a turn run too briefly to repay
 * that, and compiling them takes a third of the CPU of a process's first thousand turns. Hot loops are still optimised.
 * It is set at the first run, because Node's own modules load more slowly once a flag has changed.
 */
export function optimiseLater(): void {
  if (isSet || !process.versions.v8.startsWith(EAGER_V8)) return;
  isSet = true;
  setFlagsFromString("--interrupt-budget=1000000");
}
