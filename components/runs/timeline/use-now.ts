import { useEffect, useState } from "react";

const TICK_MS = 200;

/** The present time while `isTicking`. It is 0 at first, so that the server and the browser render the same. */
export function useNow(isTicking: boolean): number {
  const [now, setNow] = useState(0);
  useEffect(() => {
    if (!isTicking) return;
    const timer = setInterval(() => setNow(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, [isTicking]);
  return isTicking ? now : 0;
}
