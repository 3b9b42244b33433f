import type { ErrorCode } from "@/lib/config/errors";

const STATUS: Partial<Record<ErrorCode, number>> = {
  bad_request: 400,
  invalid_file: 400,
  invalid_team: 400,
  invalid_state: 400,
  unauthorized: 401,
  forbidden: 403,
  consent_required: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  unavailable: 503,
};

export function statusOf(code: ErrorCode): number {
  return STATUS[code] ?? 500;
}

/** A team file may have 10 MB; the rest is room for what wraps it. */
export const MAX_BODY_BYTES = 11 * 1024 * 1024;
export const BODY_TOO_LARGE = "The request is larger than 11 MB; send less at once.";
