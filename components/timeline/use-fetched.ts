import { useEffect, useState } from "react";
import type { Outcome } from "@/lib/config/errors";
import { fetchOutcome } from "../ui/call-server";

/** A route's answer. Undefined while it is on its way, and without an address. */
export function useFetched<Value>(url: string | undefined): Outcome<Value> | undefined {
  const [answer, setAnswer] = useState<{ url: string; outcome: Outcome<Value> }>();
  useEffect(() => {
    if (!url) return;
    const controller = new AbortController();
    const { signal } = controller;
    void fetchOutcome<Value>(url, { signal }).then((outcome) => signal.aborted || setAnswer({ url, outcome }));
    return () => controller.abort();
  }, [url]);
  return answer?.url === url ? answer?.outcome : undefined;
}
