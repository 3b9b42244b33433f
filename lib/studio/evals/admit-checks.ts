import { markForeign } from "@/lib/config/consent/foreign";
import { assertReviewable } from "@/lib/config/consent/reviewable";
import type { Check } from "@/lib/config/evals/checks";
import type { Requester } from "../runs/run-request";

/**
 * What someone who may consent types in the pages is theirs, as their edit of a team is. Any other function check is
 * marked, so that it is reviewed as a tool from a gallery is. Every check that a caller sends comes through here.
 */
export function admitChecks(checks: Check[], { caller, source }: Requester, { isFromFile = false } = {}): Check[] {
  const isOwn = !isFromFile && source === "studio" && caller.permissions.includes("consent.give");
  return checks.map((check) => {
    if (check.type !== "function") return check;
    assertReviewable(check.function);
    return isOwn ? check : { ...check, function: markForeign(check.function) };
  });
}
