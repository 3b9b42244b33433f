import { useEffect } from "react";

/** However many components ask, the window calls one `refresh` once. */
const readers = new Map<() => unknown, number>();

/** Calls `refresh` when a page first needs it, and again whenever the user comes back from another tab. */
export function useRefresh(refresh: () => unknown): void {
  useEffect(() => {
    const others = readers.get(refresh) ?? 0;
    readers.set(refresh, others + 1);
    if (!others) void refresh();
    addEventListener("focus", refresh);
    return () => {
      const left = (readers.get(refresh) ?? 1) - 1;
      readers.set(refresh, left);
      if (!left) removeEventListener("focus", refresh);
    };
  }, [refresh]);
}
