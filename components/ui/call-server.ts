import { toast } from "sonner";
import type { Failure, Outcome } from "@/lib/base/errors";

const UNREACHABLE: Failure = {
  code: "unavailable",
  message: "The studio is not answering; check that it is still running, then try again.",
};

/** A server action's outcome, also when the server is down. */
export function outcomeOf<Value>(action: Promise<Outcome<Value>>): Promise<Outcome<Value>> {
  return action.catch(() => ({ error: UNREACHABLE }));
}

/** The same for a route, which is where uploads and slow work go. */
export async function fetchOutcome<Value>(url: string, init?: RequestInit): Promise<Outcome<Value>> {
  return outcomeOf(
    fetch(url, init).then(async (response) => (response.ok ? { value: await response.json() } : response.json())),
  );
}

/** Shows a failure as a toast. */
export async function reported<Value>(action: Promise<Outcome<Value>>): Promise<Outcome<Value>> {
  const outcome = await outcomeOf(action);
  if (outcome.error) toast.error(outcome.error.message);
  return outcome;
}
