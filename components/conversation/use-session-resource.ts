import type { Outcome } from "@/lib/base/errors";
import { useFetched } from "../ui/use-fetched";
import { useConversation } from "./store";

/** A route under the session's own, fetched again whenever the session or its team has changed. */
export function useSessionResource<Value>(name: "state" | "team-change"): Outcome<Value> | undefined {
  const url = useConversation(({ session }) => session && `/api/sessions/${session.id}/${name}`);
  const version = useConversation(({ session }) => `${session?.updatedAt} ${session?.teamRevision}`);
  return useFetched(url, version);
}
