import { type ErrorCode, isTeamwrightError, type TeamwrightError } from "@/lib/base/errors";

/** These are the user's or the server's to put right. */
const ENDS_THE_RUN: ErrorCode[] = [
  "replay_mismatch",
  "invalid_binding",
  "consent_required",
  "secret_missing",
  "sign_in_required",
  "unavailable",
  "internal",
];

/** Whether an inner agent or team failed by itself, so that the run may go on without it. */
export function isOwnFailure(error: unknown): error is TeamwrightError {
  return isTeamwrightError(error) && !ENDS_THE_RUN.includes(error.code);
}
