import { useEffect, useRef } from "react";

interface RequestSignal {
  /** The signal for a new request. It ends the one before. */
  next(): AbortSignal;
  stop(): void;
}

/** For one request at a time, which ends when its component goes, or when `subject` changes. */
export function useRequestSignal(subject?: string): RequestSignal {
  const current = useRef<AbortController>(undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new subject is what ends the request
  useEffect(() => () => current.current?.abort(), [subject]);
  return {
    next() {
      current.current?.abort();
      current.current = new AbortController();
      return current.current.signal;
    },
    stop: () => current.current?.abort(),
  };
}
