"use client";

import { useRef, useState } from "react";

/** Gives a function that does nothing while the promise of its last call is pending, and whether that is so. */
export function useAction<Args extends unknown[]>(
  action: ((...args: Args) => unknown) | undefined,
): [run: (...args: Args) => void, isBusy: boolean] {
  // The state alone would let through a second call that comes before the next render.
  const isRunning = useRef(false);
  const [isBusy, setIsBusy] = useState(false);
  function setRunning(value: boolean): void {
    isRunning.current = value;
    setIsBusy(value);
  }
  function run(...args: Args): void {
    if (isRunning.current) return;
    const result = action?.(...args);
    if (!(result instanceof Promise)) return;
    setRunning(true);
    void result.finally(() => setRunning(false));
  }
  return [run, isBusy];
}
