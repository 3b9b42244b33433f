import type { Session } from "@/db/sessions/sessions";
import { TeamwrightError } from "@/lib/base/errors";

/** A try's session is part of a result, so only its own evaluation adds to it. An evaluation adds to no other. */
export function assertTakesRuns(session: Session, evaluationId?: string): void {
  if (session.evaluationId === (evaluationId ?? null)) return;
  throw new TeamwrightError(
    "conflict",
    "A try of an evaluation has a session of its own, which cannot be changed; fork one of its runs to go on from there.",
  );
}
