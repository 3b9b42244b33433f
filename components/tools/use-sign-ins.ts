import { useCallback, useEffect, useState } from "react";
import type { SignInSummary } from "@/lib/config/connections/mcp-sign-in";
import { fetchOutcome } from "../ui/call-server";

const POLL_MS = 2000;

/** Undefined until the first answer. A sign-in ends in another tab, and any run may find it expired, so this polls. */
export function useSignIns(): { signIns: SignInSummary[] | undefined; reload(): Promise<void> } {
  const [signIns, setSignIns] = useState<SignInSummary[]>();
  const reload = useCallback(async () => {
    const { value } = await fetchOutcome<{ items: SignInSummary[] }>("/api/sign-ins");
    setSignIns((known) => value?.items ?? known ?? []);
  }, []);
  useEffect(() => {
    const check = (): unknown => document.hidden || reload();
    void reload();
    const timer = setInterval(check, POLL_MS);
    document.addEventListener("visibilitychange", check);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", check);
    };
  }, [reload]);
  return { signIns, reload };
}
