import type { Fault } from "./fault";

export const DEFAULT_RETRIES = 2;
const FIRST_DELAY_MS = 500;
const LONGEST_DELAY_MS = 8000;
/** A server that asks for a longer wait than this is not waited for. */
export const LONGEST_WAIT_MS = 120_000;

export const BAD_TOOL_CALL =
  /tool_use_failed|failed to call a function|tool call validation failed|(error parsing|failed to parse) tool call/i;
export const OFF_SCHEMA = /schema_enforcement_failed/;
export const NO_CREDIT = /insufficient_quota|insufficient (balance|credits)|credit balance/i;
/** The codes of Anthropic and of the Responses API for an error inside a stream that a second attempt may not meet. */
const TRANSIENT_ERROR = /"(type|code)":"(overloaded_error|server_error|rate_limit_exceeded)"/;
/** Servers answer 500 when a chat template rejects the messages, and it would reject them again. */
const TEMPLATE_ERROR = /jinja|raise_exception|template ?error|must alternate/i;

/** The wait that the server asks for, in milliseconds. */
export function requestedWait({ headers, evidence }: Fault): number | undefined {
  const after = headers?.get("retry-after") ?? "";
  const waits = [
    Number.parseFloat(headers?.get("retry-after-ms") ?? ""),
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
    // Gemini sends no header.
    Number(/"retryDelay":"([\d.]+)s"/.exec(evidence)?.[1]) * 1000,
  ];
  const wait = waits.find(Number.isFinite);
  return wait === undefined ? undefined : Math.max(0, wait);
}

function isRetryable(fault: Fault, retries: number): boolean {
  const { kind, status = 0, evidence, headers } = fault;
  if (kind === "cut" || kind === "silent" || kind === "proxy_down") return true;
  // A server that was there a moment ago may be restarting. One that never answered is reported at once.
  if (kind === "unreachable") return retries > 0 || evidence === "EAI_AGAIN";
  if (kind === "foreign" || kind === "blocked" || kind === "overlong") return false;
  if (BAD_TOOL_CALL.test(evidence) || OFF_SCHEMA.test(evidence)) return true;
  if (kind === "reported") return TRANSIENT_ERROR.test(evidence);
  if (NO_CREDIT.test(evidence) || TEMPLATE_ERROR.test(evidence)) return false;
  const advice = headers?.get("x-should-retry");
  if (advice === "true" || advice === "false") return advice === "true";
  return [408, 409, 429].includes(status) || (status >= 500 && status !== 501);
}

/** How long to wait before trying again, or undefined if that would not help. */
export function retryDelay(fault: Fault, retries: number): number | undefined {
  if (!isRetryable(fault, retries)) return undefined;
  const requested = requestedWait(fault);
  if (requested !== undefined) return requested <= LONGEST_WAIT_MS ? requested : undefined;
  return Math.min(FIRST_DELAY_MS * 2 ** retries, LONGEST_DELAY_MS) * (1 - Math.random() / 4);
}
