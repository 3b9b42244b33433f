import type { ErrorCode, Failure } from "@/lib/base/errors";

const STATUS: Partial<Record<ErrorCode, number>> = {
  bad_request: 400,
  invalid_file: 400,
  invalid_team: 400,
  invalid_binding: 400,
  invalid_state: 400,
  unauthorized: 401,
  forbidden: 403,
  consent_required: 403,
  not_found: 404,
  method_not_allowed: 405,
  conflict: 409,
  run_stopped: 409,
  too_large: 413,
  queue_full: 429,
  run_failed: 502,
  unavailable: 503,
};

const OPENAI_TYPES: Record<number, string> = {
  401: "authentication_error",
  403: "permission_error",
  429: "rate_limit_error",
};
const OPENAI_CODES: Partial<Record<ErrorCode, string>> = { unauthorized: "invalid_api_key" };

function statusOf(code: ErrorCode): number {
  return STATUS[code] ?? 500;
}

export function openAiError({
  code,
  message,
  field,
}: Omit<Failure, "code"> & { code: ErrorCode | "model_not_found" }): object {
  const status = code === "model_not_found" ? 404 : statusOf(code);
  const type = OPENAI_TYPES[status] ?? (status < 500 ? "invalid_request_error" : "server_error");
  return {
    error: { message, type, param: field ? `metadata.${field}` : null, code: OPENAI_CODES[code as ErrorCode] ?? code },
  };
}

/**
 * Under /v1 an error has OpenAI's shape, and tells its clients not to run the team again by themselves.
 * A full queue is the exception, since nothing has run.
 */
export function failureReply(
  path: string,
  error: Failure,
): { status: number; headers: Record<string, string>; body: string } {
  const isOpenAi = path.startsWith("/v1/");
  return {
    status: statusOf(error.code),
    headers: {
      "content-type": "application/json",
      "cache-control": "no-store",
      ...(error.code === "queue_full" ? { "retry-after": "2" } : isOpenAi && { "x-should-retry": "false" }),
    },
    body: JSON.stringify(isOpenAi ? openAiError(error) : { error }),
  };
}
