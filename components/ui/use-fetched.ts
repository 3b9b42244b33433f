import { useEffect, useState } from "react";
import type { Outcome } from "@/lib/base/errors";
import { fetchOutcome } from "./call-server";

/** A route's answer. Undefined while it is on its way, and without an address. A new `version` fetches it again. */
export function useFetched<Value>(url: string | undefined, version?: string): Outcome<Value> | undefined {
  const [answer, setAnswer] = useState<{ url: string; outcome: Outcome<Value> }>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new version is the reason to fetch again
  useEffect(() => {
    if (!url) return;
    const controller = new AbortController();
    const { signal } = controller;
    void fetchOutcome<Value>(url, { signal }).then((outcome) => signal.aborted || setAnswer({ url, outcome }));
    return () => controller.abort();
  }, [url, version]);
  return answer?.url === url ? answer?.outcome : undefined;
}
