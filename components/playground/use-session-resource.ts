import { useEffect, useState } from "react";
import type { Outcome } from "@/lib/config/errors";
import { fetchOutcome } from "../ui/call-server";
import { useConversation } from "./store";

/** A route under the session's own, fetched again whenever the session or its team has changed. */
export function useSessionResource<Value>(name: "state" | "team-change"): Outcome<Value> | undefined {
  const url = useConversation(({ session }) => session && `/api/sessions/${session.id}/${name}`);
  const version = useConversation(({ session }) => `${session?.updatedAt} ${session?.teamRevision}`);
  const [answer, setAnswer] = useState<{ url: string; outcome: Outcome<Value> }>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new version is the reason to fetch again
  useEffect(() => {
    if (!url) return;
    const request = new AbortController();
    void fetchOutcome<Value>(url, { signal: request.signal }).then(
      (outcome) => request.signal.aborted || setAnswer({ url, outcome }),
    );
    return () => request.abort();
  }, [url, version]);
  return answer?.url === url ? answer?.outcome : undefined;
}
