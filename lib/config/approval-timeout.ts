import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";

/** A deadline must be a date that can be written down. */
const LONGEST_SECONDS = 365 * 24 * 60 * 60;
const NOT_SECONDS = "must be a number of seconds above 0; correct it, or remove it to wait for ever";

export const longestWaitSchema = z.number(NOT_SECONDS).positive(NOT_SECONDS).nullish();

/** How long an approval is waited for: `"teamwright": {"approval_timeout_seconds": n}`. Without it, for ever. */
export function approvalTimeoutOf(settings: JsonObject): number | undefined {
  const seconds = longestWaitSchema.safeParse(settings.approval_timeout_seconds).data;
  return seconds ? Math.min(seconds, LONGEST_SECONDS) : undefined;
}
