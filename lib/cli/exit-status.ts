import { type ErrorCode, toFailure } from "@/lib/base/errors";

export const EXIT = { done: 0, failed: 1, invalid: 2 } as const;

const INVALID: ErrorCode[] = [
  "bad_request",
  "too_large",
  "invalid_file",
  "invalid_team",
  "invalid_state",
  "consent_required",
];

export function exitStatusOf(error: unknown): number {
  return INVALID.includes(toFailure(error).code) ? EXIT.invalid : EXIT.failed;
}
